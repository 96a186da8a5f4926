// The declarations serve every kind of TypeScript project.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { projectRoot } from "../support/child.js";
import { fetchRuntime, scratchFolder, succeed } from "./project.js";

/** The first release of the version that the README names. */
const LOWEST = "5.4.2";

const { exports } = JSON.parse(fs.readFileSync(`${projectRoot}/package.json`, "utf8"));
const subpaths = Object.keys(exports).filter((key) => !key.endsWith(".json"));

const PROGRAM = `import { SMatrix } from "householder";
  import { parseCsv } from "householder/io";
  ${subpaths.map((key, i) => `export * as part${i} from "householder${key.slice(1)}";`).join("\n")}
  export const product: SMatrix<"float64", 3, 2> = SMatrix.zeros(3, 4).matmul(SMatrix.zeros(4, 2));
  export const rows: number = parseCsv("1").nrows + product.svd().s.get(0);
  // @ts-expect-error
  product.matmul(product);`;

/** Checks on `app`, a project that has installed the package and no other types. */
export function typeChecks(app: string) {
  const scratch = scratchFolder();

  function compile(typescript: string, flags: string[], files: string[]) {
    for (const file of files) fs.writeFileSync(`${app}/${file}`, PROGRAM);
    const common = ["--strict", "--noEmit", "--target", "es2022"];
    return succeed(app, process.execPath, [`${typescript}/bin/tsc`, ...common, ...flags, ...files]);
  }

  describe("the types check shapes", () => {
    test("through import and through require", () =>
      compile(
        `${projectRoot}/node_modules/typescript`,
        ["--module", "node16"],
        ["use.mts", "use.cts"],
      ));

    test(`in TypeScript ${LOWEST}, resolved as node10`, async () => {
      const readme = fs.readFileSync(`${projectRoot}/README.md`, "utf8");
      expect(readme).toContain(`TypeScript ${LOWEST.replace(/\.\d+$/, "")} or later`);
      const typescript = await fetchRuntime(scratch, `typescript@${LOWEST}`);
      await compile(
        typescript,
        ["--module", "commonjs", "--moduleResolution", "node10"],
        ["use.ts"],
      );
    });
  });
}
