// Builds with CMake against Debian's reference BLAS and LAPACK, and runs the tests on that.
// Arguments go to vitest.
import os from "node:os";
import path from "node:path";
import { fetchPackages, multiarch, sysrootOf } from "./setup/debian.js";
import { nativeFolder, reportingProblems, run } from "./setup/project.js";

/** Folders of tests whose subjects never reach BLAS or LAPACK. */
const WITHOUT_BLAS = ["io", "types", "setup", "matrix/elementwise", "ops/arrays"];

await reportingProblems(async () => {
  const packages = ["libblas3", "liblapack3", "liblapacke-dev", "libblas-dev"];
  fetchPackages(packages, "Testing on the reference BLAS and LAPACK.");

  const include = `${sysrootOf()}/usr/include`;
  const lib = `${sysrootOf()}/usr/lib/${multiarch()}`;
  const out = path.join(nativeFolder, "reference");
  const env = {
    ...process.env,
    HOUSEHOLDER_ADDON: `${out}/Release/householder.node`,
    HOUSEHOLDER_BLAS_INCLUDE: [include, `${include}/${multiarch()}`].join(path.delimiter),
    HOUSEHOLDER_BLAS_LIBS: [
      `${lib}/liblapacke.a ${lib}/lapack/liblapack.so.3 ${lib}/blas/libblas.so.3`,
      `-Wl,--disable-new-dtags,-rpath,${lib}/lapack:${lib}/blas:${lib}`,
    ].join(" "),
  };
  // The speed of this addon is no subject of the tests.
  const quickly = "--CDCMAKE_CXX_FLAGS_RELEASE=-O1";
  const jobs = `--parallel=${os.availableParallelism()}`;
  run("npm", ["run", "setup:cmake", "--", "--out", out, quickly, jobs], { env });
  const skipped = WITHOUT_BLAS.map((folder) => `--exclude=test/${folder}/**`);
  run("npx", ["vitest", "run", ...skipped, ...process.argv.slice(2)], { env, stdio: "inherit" });
});
