/** Compiles the cluster addon against the site's MPI and ScaLAPACK, into a cache. */
import { spawnSync } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { BackendError } from "../../core/errors.js";
import { backendInfo } from "../../native/backend.js";

/** How the site compiles and links a program that calls ScaLAPACK. */
export interface Toolchain {
  compiler: string;
  libraries: string[];
}

/** The error for a tool or library that the site lacks. */
export function missing(what: string): BackendError {
  return new BackendError(
    `householder/cluster cannot find ${what}: install a C++ compiler, MPI and ScaLAPACK ` +
      "(on Debian, apt install g++ libscalapack-openmpi-dev openmpi-bin)",
  );
}

/** The package's cpp/. This code runs from dist/, or from lib/cluster/launch/. */
function sourceFolder(): string {
  for (const up of typeof __dirname === "string" ? ["..", "../../.."] : []) {
    const folder = path.join(__dirname, up, "cpp");
    if (fs.existsSync(path.join(folder, "cluster", "addon.cc"))) return folder;
  }
  throw new BackendError("householder/cluster cannot be bundled: mark householder as external");
}

function sourceFiles(): string[] {
  const own = fs.readdirSync(path.join(sourceFolder(), "cluster"), { recursive: true });
  return ["base/failure.h", "base/types.h", ...own.map((name) => `cluster/${name}`).sort()]
    .filter((name) => /\.(cc|h)$/.test(name))
    .map((name) => path.join(sourceFolder(), name));
}

/** Where the addon is kept. It is found without the compiler, which a compute node may lack. */
export function cachedAddon(): string {
  const { HOUSEHOLDER_CACHE, XDG_CACHE_HOME } = process.env;
  const shared = XDG_CACHE_HOME || path.join(os.homedir(), ".cache");
  const hash = createHash("sha256").update(backendInfo().addonPath);
  for (const file of sourceFiles()) hash.update(fs.readFileSync(file));
  const name = `cluster-${process.platform}-${process.arch}-${hash.digest("hex").slice(0, 16)}.node`;
  return path.resolve(HOUSEHOLDER_CACHE || path.join(shared, "householder"), name);
}

function compilerWrapper(): string {
  return process.env.MPICXX || "mpicxx";
}

function chosenLibraries(): string[] {
  return process.env.HOUSEHOLDER_SCALAPACK_LIBS?.split(/\s+/).filter(Boolean) ?? [];
}

function links({ compiler, libraries }: Toolchain): boolean {
  const input = 'extern "C" void pdgetrf_(); int main() { pdgetrf_(); }';
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-"));
  const args = ["-x", "c++", "-", "-x", "none", "-o", path.join(folder, "probe"), ...libraries];
  const { status } = spawnSync(compiler, args, { input });
  fs.rmSync(folder, { recursive: true });
  return status === 0;
}

/** The first compiler and libraries that link. */
export function findToolchain(): Toolchain {
  const wrapper = compilerWrapper();
  const { error, stdout } = spawnSync(wrapper, ["--showme:version"], { encoding: "utf8" });
  if (error) throw missing(wrapper);
  const flavour = stdout.includes("Open MPI") ? "openmpi" : "mpich";
  const chosen = chosenLibraries();
  const choices = chosen.length > 0 ? [chosen] : [[`-lscalapack-${flavour}`], ["-lscalapack"]];
  // Debian's mpicxx cannot link without libopenmpi-dev, but its ScaLAPACK brings MPI along.
  const found = [wrapper, "c++"]
    .flatMap((compiler) => choices.map((libraries) => ({ compiler, libraries })))
    .find(links);
  if (found) return found;
  throw missing(chosen.length > 0 ? `ScaLAPACK in ${chosen.join(" ")}` : "ScaLAPACK");
}

function nodeHeaders(): string {
  const folder = path.resolve(fs.realpathSync(process.execPath), "../../include/node");
  if (fs.existsSync(path.join(folder, "js_native_api.h"))) return folder;
  throw new BackendError(
    `householder/cluster cannot find Node's headers in ${folder}: install them ` +
      "(on Debian, apt install libnode-dev)",
  );
}

/**
 * On Linux the main addon comes before the libraries that ScaLAPACK itself asks for, which on Debian
 * may be the reference BLAS, and after a BLAS that the user names.
 */
function linkFlags(libraries: string[]): string[] {
  if (process.platform === "darwin") return ["-undefined", "dynamic_lookup", ...libraries];
  const ours = [backendInfo().addonPath];
  const order = chosenLibraries().length > 0 ? [libraries, ours] : [ours, libraries];
  return ["-DHOUSEHOLDER_LENDS_BLAS", "-Wl,--no-as-needed", ...order.flat()];
}

/** What a build depends on besides its sources. A site's modules change which mpicxx is found. */
function siteSettings(): string {
  const wrapper = compilerWrapper();
  const found = (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.resolve(folder, wrapper))
    .find((file) => fs.existsSync(file));
  return JSON.stringify([found, chosenLibraries()]);
}

/** Whether the cached addon was built with the present tools and libraries. */
export function isCurrent(addon: string): boolean {
  const record = `${addon}.json`;
  if (!fs.existsSync(addon) || !fs.existsSync(record)) return false;
  return fs.readFileSync(record, "utf8") === siteSettings();
}

/** Builds the addon. It appears all at once, so several processes may do so together. */
export function buildAddon(addon: string): void {
  const { compiler, libraries } = findToolchain();
  const unfinished = `${addon}.${randomUUID()}.tmp`;
  const args = [
    ...["-std=c++17", "-O1", "-shared", "-fPIC", "-fvisibility=hidden", "-o", unfinished],
    ...[`-I${sourceFolder()}`, `-I${nodeHeaders()}`],
    ...sourceFiles().filter((file) => file.endsWith(".cc")),
    ...linkFlags(libraries),
  ];
  try {
    fs.mkdirSync(path.dirname(addon), { recursive: true });
    fs.writeFileSync(unfinished, "");
  } catch (cause) {
    const problem = `cannot write to ${path.dirname(addon)}: name another folder in HOUSEHOLDER_CACHE`;
    throw new BackendError(`householder/cluster ${problem}`, { cause });
  }
  const { status, stderr } = spawnSync(compiler, args, { encoding: "utf8" });
  if (status !== 0) {
    fs.rmSync(unfinished, { force: true });
    throw new BackendError(`householder/cluster: ${compiler} could not build the addon\n${stderr}`);
  }
  fs.renameSync(unfinished, addon);
  fs.writeFileSync(`${addon}.json`, siteSettings());
}
