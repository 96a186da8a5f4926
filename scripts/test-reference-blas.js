// Builds with CMake against Debian's reference BLAS and LAPACK, and runs the tests on that.
// Arguments go to vitest.
import path from "node:path";
import { fetchPackages, multiarch, sysrootOf } from "./setup/debian.js";
import { nativeFolder, reportingProblems, run } from "./setup/project.js";

await reportingProblems(async () => {
  const packages = ["libblas3", "liblapack3", "liblapacke-dev", "libblas-dev", "libgfortran5"];
  if (process.arch === "x64") packages.push("libquadmath0");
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
  run("npm", ["run", "setup:cmake", "--", "--out", out], { env });
  run("npx", ["vitest", "run", ...process.argv.slice(2)], { env, stdio: "inherit" });
});
