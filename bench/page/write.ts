/** Writes docs/performance.md, its picture and the README's figures from the saved results. */
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { format, resolveConfig } from "prettier";
import { drawChart } from "./chart.js";
import { Figures, geometricMean, LEAST_TIE, ratioOf, table } from "./figures.js";
import { readResults, RESULTS_FILE } from "./results.js";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const README_ROWS = ["matmul", "solve", "cholesky", "qr", "symeig", "svd", "eig"];

const { values: flags } = parseArgs({
  options: { file: { type: "string", default: RESULTS_FILE } },
});
const results = readResults(flags.file);
if (results === undefined) throw new Error(`No ${flags.file}: run \`npm run bench:all\` first.`);
const failures = results.entries.filter(({ failure }) => failure);
if (failures.length > 0) {
  const lines = failures.map(({ section, name, failure }) => `${section} ${name}: ${failure}`);
  throw new Error(`Nothing is published while a row fails.\n${lines.join("\n")}`);
}

const figures = new Figures(results);
const { machine, peakRate, seed, sides } = results.conditions;
const list = (lines: string[] = []): string => lines.map((line) => `- ${line}`).join("\n");

const page = `# Performance

Each ratio is the other side's time over ours, so above 1 we are faster. \`npm run bench:page\` writes this page from \`bench/results.jsonl\`.

## Method

The machine has ${machine}. Its measured peak is ${(peakRate / 1e9).toFixed(0)} GFLOP/s in float64. The sides are:

${list(sides.main)}

A prebuild chooses the Haswell kernels for OpenBLAS up to 0.3.25. Python chooses its own best kernels, since its process alone has \`OPENBLAS_CORETYPE\` and \`OPENBLAS_L2_SIZE\` removed. It also gets glibc's allocator tuned to keep its pages, and its inputs in whichever memory order is faster. Its idle threads spin for some milliseconds and not a tenth of a second, so that the sides can take turns quickly. A row is set against the fastest of several ways in NumPy and SciPy, among them SciPy's bare LAPACK wrappers, which check nothing.

Every side has a process of its own. Ours uses the public API with default options, allocation included. Answers are compared before timing. After a warm-up, a program's ratio is of mean times, collections included, and a row's is the median; both come from three interleaved rounds, or two for a slow call. Where Python's threads stall in a batch, its best trial stands in. Repeated runs differ by 10 to 30%. Sizes are drawn from seed ${seed}, and beyond 7 are no multiples of 4 or 5, but for rows that have one size, such as the programs, and for main sizes under 100.

\`\`\`sh
npm run bench:all -- --fresh --seed 2    # all of this page; stops after 15 minutes
npm run bench:all                        # goes on where that stopped
npm run bench:all -- svd --sections main # measures a row again
npm run bench:page                       # writes the page and the README's figures
npm run bench -- svd lu --sizes 64,1000  # prints chosen rows; also --sizes sweep, main
npm run bench -- programs --heap         # or --scope, or --avx2
npm run bench -- main --against lapack   # or javascript; or --build DIR for another build
npm run bench -- programs --busy spin    # or copy; or --threads 8,64
npm run bench -- all                     # every row and probe
\`\`\`

It needs \`python3\` with NumPy and SciPy. \`--rounds\` and \`--no-memory\` shorten \`npm run bench\`.

## Whole programs

Against NumPy, written with no \`out\`, \`lazy\` or \`scope\`. The heap is 2 million live objects. In the last column another process spins on one core, and the other side is this library on one thread.

${figures.programs()}

## Main rows

In float64 unless named. \`qr\` forms Q, \`eig\` the right vectors, and \`fused\` is (x + y)·z − 2x. A tall matrix has 50 columns, and the size of a batch is the order of its members.

${figures.mainRows()}

Our own product kernel needs AVX-512. The last column is the same machine run as one without it: \`HOUSEHOLDER_SIMD=avx2\` for us, NumPy's AVX-512 loops off, and \`OPENBLAS_CORETYPE=Haswell\`, which must be in the environment, for both. No other processor has been measured.

${list(sides.avx2)}

## Every row by size

${figures.totals()} A square row is swept from 2 to 4000, but its last size is left out where one run should take over 0.15 s. Batches here are short, so these figures are rougher than those above.

![Every row's ratio, by size](performance.svg)

Rows that have no counterpart in Python are set against JavaScript:

${figures.rivals()}

## Where we lose

These are all the ratios against Python under ${LEAST_TIE}.

${figures.losses()}

At small orders most are against a bare LAPACK wrapper, while we also refuse NaN, check the condition and make a result object. NumPy reuses a block as soon as it is dropped, while it is still in cache. We get it back after a collection, and in the first second of a loop gather our buffers from fresh pages. [\`scope\`](memory.md), \`out\` and the in-place methods avoid that.

## Memory and the largest systems

${figures.probes()}
`;

const headline = README_ROWS.flatMap((row) =>
  figures
    .of("main")
    .filter(({ name, size }) => name === row && Math.abs(size - 1000) < 100)
    .map((result) => [`\`${row}\`, order ${result.size}`, ratioOf(result)]),
);
const programs = figures.of("programs");
const speed = `## Speed

Against the faster of NumPy and SciPy, in float64 on ${machine}:

${table(
  ["Work", "Times as fast"],
  [
    [`${programs.length} whole programs, geometric mean`, geometricMean(programs)],
    ["The same beside a large heap", geometricMean(figures.of("heap"))],
    ...headline,
  ],
)}

${figures.totals()} [Performance](docs/performance.md) has the method, every row, and where we lose.

`;

async function writeMarkdown(file: string, text: string): Promise<void> {
  const filepath = path.join(ROOT, file);
  fs.writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

const readme = fs.readFileSync(path.join(ROOT, "README.md"), "utf8");
const SPEED_SECTION = /^## Speed\n[^]*?(?=^## )/m;
if (!SPEED_SECTION.test(readme)) throw new Error('README.md has no section "Speed".');
await writeMarkdown("README.md", readme.replace(SPEED_SECTION, speed));
await writeMarkdown("docs/performance.md", page);
fs.writeFileSync(path.join(ROOT, "docs/performance.svg"), drawChart(figures.byRow("python")));
