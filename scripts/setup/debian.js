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

/**
 * Unpacks into the architecture's sysroot those of the packages that are not there yet.
 * @param {string[]} packages
 * @param {string} reason What to tell the user first.
 */
export function fetchPackages(packages, reason, arch = /** @type {string} */ (process.arch)) {
  const sysroot = sysrootOf(arch);
  const marker = (/** @type {string} */ name) => path.join(sysroot, `.${name}`);
  const missing = packages.filter((name) => !fs.existsSync(marker(name)));
  if (missing.length === 0) return;

  console.error(`${reason}\nDownloading ${missing.join(", ")} into .native/ (no root needed).`);
  const apt = path.join(nativeFolder, "apt");
  fs.rmSync(apt, { recursive: true, force: true });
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
  run("apt-get", [...options, "download", ...missing], { cwd: debs });
  for (const deb of fs.readdirSync(debs)) run("dpkg", ["-x", path.join(debs, deb), sysroot]);
  for (const name of missing) fs.writeFileSync(marker(name), "");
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
    `APT::Sandbox::User "root";`,
    "#clear APT::Update::Pre-Invoke;",
    "#clear APT::Update::Post-Invoke;",
    "#clear APT::Update::Post-Invoke-Success;",
  ];
  fs.writeFileSync(config, lines.join("\n") + "\n");
  return ["-qq", "-c", config];
}
