// Fetches Debian or Ubuntu packages into the checkout, without root and without installing them.
import fs from "node:fs";
import path from "node:path";
import { nativeFolder, outputOf, run } from "./project.js";

/** Where the packages are unpacked. */
export const sysroot = path.join(nativeFolder, "sysroot");

/** Whether this system takes its packages from apt. */
export function isDebian() {
  return process.platform === "linux" && fs.existsSync("/etc/debian_version");
}

/** The folder of architecture-specific files, such as x86_64-linux-gnu. */
export function multiarch() {
  return outputOf(process.env.CXX_target ?? "c++", ["-print-multiarch"]) ?? "";
}

/**
 * Unpacks into {@link sysroot} those of the packages that are not there yet.
 * @param {string[]} packages
 * @param {string} reason What to tell the user first.
 */
export function fetchPackages(packages, reason) {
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
    `Dir::Cache "${folder}/cache";`,
    `APT::Sandbox::User "root";`,
    "#clear APT::Update::Pre-Invoke;",
    "#clear APT::Update::Post-Invoke;",
    "#clear APT::Update::Post-Invoke-Success;",
  ];
  fs.writeFileSync(config, lines.join("\n") + "\n");
  return ["-qq", "-c", config];
}
