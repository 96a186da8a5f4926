// Makes a Linux prebuild self-contained, from Debian's packages.
import fs from "node:fs";
import path from "node:path";
import { fetchPackages, multiarch, sysrootOf } from "../setup/debian.js";
import { outputOf, root, SetupError } from "../setup/project.js";

/** Each library's development package, which carries its licence. */
const LICENCES = {
  OpenBLAS: "libopenblas-pthread-dev",
  LAPACKE: "liblapacke-dev",
  Highway: "libhwy-dev",
  SLEEF: "libsleef-dev",
};

/** Debian has these only as shared objects, so they ship beside the addon. */
const SHARED = ["libhwy.so.1", "libhwy_contrib.so.1", "libsleef.so.3"];

/** The calls that cpp/host takes over: see startup.cc, process.cc and replacement.h. */
const WRAPPED = [
  "getenv",
  "blas_thread_shutdown_",
  "clahqr_",
  "zlahqr_",
  ...["getrf", "getrs", "potrf", "trtrs", "trtri", "lauum"].flatMap((name) =>
    [..."sdcz"].map((precision) => `${precision}${name}_`),
  ),
];

/** The calls that cpp/host/old_symbols.cc sends to older versions. */
const PINNED = ["hypot", "hypotf", "_ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE"];

/** The newest symbol versions of RHEL 9 and Amazon Linux 2023, on which AWS Lambda runs. */
const NEWEST_VERSIONS = { GLIBC: "2.34", GLIBCXX: "3.4.29", CXXABI: "1.3.13", GCC: "11.0" };

/** The BLAS routines of exports.map. */
const EXPORTED = /^[sdcz](gemm|tr[sm]m|(sy|he)(mm|mv|r2?k)|gemv|ger[uc]?|axpy)_$/;

/** What every glibc system has. */
const SYSTEM = /^(lib(c|m|dl|pthread|gcc_s|stdc\+\+|atomic)\.so|ld-linux)/;

/**
 * Downloads the libraries, and returns the environment in which to build against them.
 * @param {string} arch
 * @returns {Record<string, string>}
 */
export function linuxEnvironment(arch) {
  fetchPackages(Object.values(LICENCES), "A prebuild carries its own libraries.", arch);
  const triplet = multiarch(arch);
  const include = `${sysrootOf(arch)}/usr/include`;
  const lib = `${sysrootOf(arch)}/usr/lib/${triplet}`;
  const tools = { CC: `${triplet}-gcc`, CXX: `${triplet}-g++`, LINK: `${triplet}-g++` };
  return {
    ...(arch === process.arch ? {} : { ...tools, PREBUILD_STRIP_BIN: `${triplet}-strip` }),
    HOUSEHOLDER_DEFINES: "HOUSEHOLDER_OPENBLAS HOUSEHOLDER_STATIC_OPENBLAS",
    HOUSEHOLDER_BLAS_INCLUDE: [
      include,
      `${include}/${triplet}`,
      `${include}/${triplet}/openblas-pthread`,
    ].join(path.delimiter),
    HOUSEHOLDER_BLAS_LIBS: [
      `${lib}/liblapacke.a`,
      `${lib}/openblas-pthread/libopenblas.a`,
      `-Wl,--version-script=${root}/scripts/package/exports.map`,
      // Another BLAS in the process must not take the place of what is exported.
      "-Wl,-Bsymbolic",
      ...[...WRAPPED, ...(["x64", "arm64"].includes(arch) ? PINNED : [])].map(
        (symbol) => `-Wl,--wrap=${symbol}`,
      ),
    ].join(" "),
    HOUSEHOLDER_HWY_LIBS: `-L${lib} -lhwy_contrib -lhwy`,
    HOUSEHOLDER_SLEEF_LIBS: `-L${lib} -lsleef`,
    // Read by make and then by the shell.
    LDFLAGS: "-Wl,--disable-new-dtags,-rpath,'$$ORIGIN'",
  };
}

/**
 * Adds the shared libraries and the licences, and checks that nothing else is needed.
 * @param {string} arch
 * @param {string} folder
 */
export function finishLinuxPrebuild(arch, folder) {
  const usr = `${sysrootOf(arch)}/usr`;
  for (const name of SHARED)
    fs.copyFileSync(`${usr}/lib/${multiarch(arch)}/${name}`, `${folder}/${name}`);
  fs.mkdirSync(`${folder}/licenses`);
  for (const [name, debian] of Object.entries(LICENCES)) {
    fs.copyFileSync(`${usr}/share/doc/${debian}/copyright`, `${folder}/licenses/${name}.txt`);
  }
  // Highway's notice refers to this text.
  fs.copyFileSync("/usr/share/common-licenses/Apache-2.0", `${folder}/licenses/Apache-2.0.txt`);
  fs.copyFileSync(
    `${root}/node_modules/node-addon-api/LICENSE.md`,
    `${folder}/licenses/node-addon-api.txt`,
  );
  checkSelfContained(`${folder}/householder.node`);
}

/**
 * What readelf prints about a binary, as a function that gives a pattern's first groups.
 * @param {string} binary
 * @param {string[]} sections
 */
function readElf(binary, ...sections) {
  const dump = outputOf("readelf", ["--wide", ...sections, binary]);
  if (dump === undefined) throw new SetupError(`readelf could not read ${binary}.`);
  return (/** @type {RegExp} */ pattern) => [...dump.matchAll(pattern)].map((match) => match[1]);
}

/** @param {string} addon */
function checkSelfContained(addon) {
  const matches = readElf(addon, "--dynamic", "--dyn-syms");
  const problems = [
    ...matches(/NEEDED.*\[(.*)\]/g).filter((name) => !SHARED.includes(name) && !SYSTEM.test(name)),
    ...matches(/ UND ([sdcz][a-z0-9]+_)$/gm),
    ...matches(/ (_gfortran_\w+|LAPACKE_\w+|openblas_\w+|[sdcz][a-z0-9]+_)$/gm).filter(
      (name) => !EXPORTED.test(name),
    ),
  ];
  if (problems.length > 0) {
    throw new SetupError(`The prebuild needs or exposes: ${[...new Set(problems)].join(", ")}`);
  }
}

/**
 * What keeps the binaries of a prebuild from loading on the oldest systems that we support.
 * @param {string} folder
 */
export function versionsTooNew(folder) {
  const binaries = fs.readdirSync(folder).filter((name) => /\.(node|so[.\d]*)$/.test(name));
  return binaries.flatMap((name) =>
    readElf(
      `${folder}/${name}`,
      "--version-info",
    )(/Name: (\S+) +Flags:/g)
      .filter(isTooNew)
      .map((version) => `${name} needs ${version}`),
  );
}

/** @param {string} version Such as GLIBC_2.35. A name, as in GLIBC_ABI_DT_RELR, counts as new. */
function isTooNew(version) {
  return Object.entries(NEWEST_VERSIONS).some(
    ([library, newest]) =>
      version.startsWith(`${library}_`) &&
      version.localeCompare(`${library}_${newest}`, "en", { numeric: true }) > 0,
  );
}
