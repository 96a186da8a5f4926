// Finds the native libraries: by variable, then by pkg-config, then by download.
import fs from "node:fs";
import path from "node:path";
import { fetchPackages, isDebian, multiarch, sysrootOf } from "./debian.js";
import { outputOf, SetupError } from "./project.js";

/**
 * @typedef {object} Flags
 * @property {string[]} includes Header folders.
 * @property {string[]} libraries Linker arguments.
 *
 * @typedef {object} Library
 * @property {string} name
 * @property {string} variable Prefix of the `_LIBS` and `_INCLUDE` variables that override it.
 * @property {string[][]} pkgConfig Alternative sets of pkg-config modules.
 * @property {string[]} debian Its development packages.
 * @property {(folders: { include: string, lib: string, arch: string }) => Flags} unpacked
 */

/** @type {Library[]} */
const LIBRARIES = [
  {
    name: "OpenBLAS with LAPACKE",
    variable: "HOUSEHOLDER_BLAS",
    // Debian ships LAPACKE apart; most other systems build it into OpenBLAS.
    pkgConfig: isDebian() ? [["lapacke", "openblas"]] : [["openblas", "lapacke"], ["openblas"]],
    debian: ["libopenblas-pthread-dev", "liblapacke-dev"],
    unpacked: ({ include, lib, arch }) => ({
      includes: [include, `${include}/${arch}/openblas-pthread`],
      libraries: [
        `${lib}/liblapacke.a`,
        ...searchFolder(`${lib}/openblas-pthread`),
        ...searchFolder(lib),
        "-lopenblas",
      ],
    }),
  },
  {
    name: "Highway",
    variable: "HOUSEHOLDER_HWY",
    pkgConfig: [["libhwy-contrib", "libhwy"]],
    debian: ["libhwy-dev"],
    unpacked: ({ include, lib }) => ({
      includes: [include],
      libraries: [...searchFolder(lib), "-lhwy_contrib", "-lhwy"],
    }),
  },
  {
    name: "SLEEF",
    variable: "HOUSEHOLDER_SLEEF",
    pkgConfig: [["sleef"]],
    debian: ["libsleef-dev"],
    unpacked: ({ lib }) => ({ includes: [], libraries: [...searchFolder(lib), "-lsleef"] }),
  },
];

/** The packages that set-up asks Debian and Ubuntu for. */
export const DEBIAN_PACKAGES = LIBRARIES.flatMap(({ debian }) => debian);

/** The install command of each system where set-up downloads nothing, by a file that marks it. */
const INSTALL_COMMANDS = {
  "/etc/fedora-release":
    "sudo dnf install pkgconf openblas-devel lapack-devel highway-devel sleef-devel",
  "/etc/redhat-release":
    "sudo dnf install pkgconf openblas-devel lapack-devel highway-devel sleef-devel",
  "/etc/arch-release": "sudo pacman -S pkgconf blas-openblas highway sleef",
  "/etc/alpine-release": "sudo apk add pkgconf openblas-dev lapack-dev highway-dev sleef-dev",
  "/usr/bin/sw_vers":
    'brew install pkgconf openblas highway sleef && export PKG_CONFIG_PATH="$(brew --prefix openblas)/lib/pkgconfig"',
  "C:\\Windows": "vcpkg install pkgconf openblas[threads] lapack highway[contrib] sleef",
};

/**
 * The compiler and linker flags for all the libraries. Downloads those that Debian lacks.
 * @returns {Flags}
 */
export function findLibraries() {
  const found = LIBRARIES.map(
    (library) => fromVariables(library) ?? fromPkgConfig(library) ?? fromDownload(library),
  );
  return {
    includes: [...new Set(found.flatMap((flags) => flags.includes))],
    libraries: found.flatMap((flags) => flags.libraries),
  };
}

/**
 * Refuses an OpenBLAS before 0.3.21. One whose header is not found is checked when the addon loads.
 * @param {string[]} includes
 */
export function requireSoundOpenBlas(includes) {
  const header = [...includes, "/usr/local/include", "/usr/include"]
    .map((folder) => path.join(folder, "openblas_config.h"))
    .find((file) => fs.existsSync(file));
  const found = header && /OpenBLAS (0\.(\d+)\.(\d+))/.exec(fs.readFileSync(header, "utf8"));
  if (!found || 100 * Number(found[2]) + Number(found[3]) >= 321) return;
  throw new SetupError(
    `${header} belongs to OpenBLAS ${found[1]}, which has wrong kernels. Install 0.3.21 or later, ` +
      "and name it in HOUSEHOLDER_BLAS_LIBS and HOUSEHOLDER_BLAS_INCLUDE.",
  );
}

/**
 * An old-style RPATH, which unlike RUNPATH also serves the libraries' own dependencies.
 * @param {string} folder
 */
function searchFolder(folder) {
  return [`-L${folder}`, `-Wl,--disable-new-dtags,-rpath,${folder}`];
}

/** @param {string | undefined} text */
function words(text) {
  return text?.split(/\s+/).filter(Boolean) ?? [];
}

/** @param {Library} library */
function fromVariables({ variable }) {
  const libraries = words(process.env[`${variable}_LIBS`]);
  const includes = process.env[`${variable}_INCLUDE`]?.split(path.delimiter) ?? [];
  return libraries.length > 0 ? { includes, libraries } : undefined;
}

/** @param {Library} library */
function fromPkgConfig({ pkgConfig }) {
  for (const modules of pkgConfig) {
    const libraries = outputOf("pkg-config", ["--libs", ...modules]);
    if (libraries === undefined) continue;
    const includes = words(outputOf("pkg-config", ["--cflags-only-I", ...modules]));
    return { includes: includes.map((flag) => flag.slice(2)), libraries: words(libraries) };
  }
  return undefined;
}

/** @param {Library} library */
function fromDownload({ name, variable, debian, unpacked }) {
  if (!isDebian()) {
    const command = Object.entries(INSTALL_COMMANDS).find(([file]) => fs.existsSync(file))?.[1];
    const remedy = command ? `Run:\n\n  ${command}\n` : "Install its development package,";
    throw new SetupError(`${name} was not found. ${remedy}\nor set ${variable}_LIBS.`);
  }
  fetchPackages(debian, `${name} was not found on this system.`);
  const [sysroot, arch] = [sysrootOf(), multiarch()];
  return unpacked({ include: `${sysroot}/usr/include`, lib: `${sysroot}/usr/lib/${arch}`, arch });
}
