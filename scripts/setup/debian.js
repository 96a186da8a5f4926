// Fetches Debian or Ubuntu packages into the checkout, without root and without installing them.
import fs from "node:fs";
import path from "node:path";
import { nativeFolder, outputOf, run, SetupError } from "./project.js";

/** Debian's names for the architectures that can be cross-built, by Node's. */
const FOREIGN = {
  x64: { debian: "amd64", triplet: "x86_64-linux-gnu" },
  arm64: { debian: "arm64", triplet: "aarch64-linux-gnu" },
};

/** @param {string} arch */
function foreign(arch) {
  if (!Object.hasOwn(FOREIGN, arch)) throw new SetupError(`Cannot cross-build for ${arch}.`);
  return FOREIGN[/** @type {keyof FOREIGN} */ (arch)];
}

/** Where the packages of an architecture are unpacked. */
export function sysrootOf(arch = /** @type {string} */ (process.arch)) {
  return path.join(nativeFolder, arch === process.arch ? "sysroot" : `sysroot-${arch}`);
}

/** Whether this system takes its packages from apt. */
export function isDebian() {
  return process.platform === "linux" && fs.existsSync("/etc/debian_version");
}

/** The folder of architecture-specific files, such as x86_64-linux-gnu. */
export function multiarch(arch = /** @type {string} */ (process.arch)) {
  if (arch !== process.arch) return foreign(arch).triplet;
  return outputOf("c++", ["-print-multiarch"]) ?? "";
}

/** What every system with a C++ compiler has. A copy in the sysroot could shadow a newer one. */
const BASE_LIBRARIES = /^lib(c6|gcc-s1|stdc\+\+6)$/;

/**
 * The packages, and the run-time libraries that they need. The names of those change between
 * releases (libhwy0, libhwy1, libhwy1t64), and the names of -dev packages do not. A dependency with
 * alternatives stands for any BLAS or LAPACK, which the caller chooses.
 * @param {string[]} packages
 * @param {(name: string) => string | undefined} describe What `apt-cache show` prints.
 */
export function withRuntimeLibraries(packages, describe) {
  const names = new Set(packages);
  for (const name of names) {
    const description = describe(name);
    if (!description) throw new SetupError(`This system's package lists have no ${name}.`);
    for (const dependency of /^Depends: (.*)$/m.exec(description)?.[1].split(", ") ?? []) {
      const [other] = dependency.split(/[ :]/);
      const isLibrary = other.startsWith("lib") && !other.endsWith("-dev");
      if (isLibrary && !dependency.includes("|") && !BASE_LIBRARIES.test(other)) names.add(other);
    }
  }
  return [...names];
}

/**
 * Unpacks into the architecture's sysroot those of the packages that are not there yet, with the
 * run-time libraries that they need.
 * @param {string[]} packages
 * @param {string} reason What to tell the user first.
 */
export function fetchPackages(packages, reason, arch = /** @type {string} */ (process.arch)) {
  const sysroot = sysrootOf(arch);
  const marker = (/** @type {string} */ name) => path.join(sysroot, `.${name}`);
  const isMissing = (/** @type {string} */ name) => !fs.existsSync(marker(name));
  const missing = packages.filter(isMissing);
  if (missing.length === 0) return;

  console.error(`${reason}\nDownloading ${missing.join(", ")} into .native/ (no root needed).`);
  fs.mkdirSync(nativeFolder, { recursive: true });
  const apt = fs.mkdtempSync(path.join(nativeFolder, "apt-"));
  for (const folder of ["lists/partial", "cache/archives/partial", "debs"]) {
    fs.mkdirSync(path.join(apt, folder), { recursive: true });
  }
  const options = privateAptOptions(apt);
  if (arch !== process.arch) {
    const { debian } = foreign(arch);
    options.push("-o", `APT::Architecture=${debian}`, "-o", `APT::Architectures=${debian}`);
  }
  const debs = path.join(apt, "debs");
  run("apt-get", [...options, "update"]);
  const needed = withRuntimeLibraries(missing, (name) =>
    outputOf("apt-cache", [...options, "show", "--no-all-versions", name]),
  ).filter(isMissing);
  run("apt-get", [...options, "download", ...needed], { cwd: debs });
  for (const deb of fs.readdirSync(debs)) run("dpkg", ["-x", path.join(debs, deb), sysroot]);
  for (const name of needed) fs.writeFileSync(marker(name), "");
  fs.rmSync(apt, { recursive: true });
}

/**
 * Options that keep apt's state in `folder`, and its hooks from touching the system's.
 * @param {string} folder
 */
function privateAptOptions(folder) {
  const config = path.join(folder, "apt.conf");
  const lines = [
    `Dir::State::Lists "${folder}/lists";`,
    `Dir::State::Status "/dev/null";`,
    `Dir::Cache "${folder}/cache";`,
    // Container images turn this file off, and each look-up would then parse the lists again.
    `Dir::Cache::pkgcache "pkgcache.bin";`,
    `APT::Sandbox::User "root";`,
    "#clear APT::Update::Pre-Invoke;",
    "#clear APT::Update::Post-Invoke;",
    "#clear APT::Update::Post-Invoke-Success;",
  ];
  fs.writeFileSync(config, lines.join("\n") + "\n");
  return ["-qq", "-c", config];
}
