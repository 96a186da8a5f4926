/** Why the addon did not load. Each explanation begins with the cause, and then gives the remedy. */
import fs from "node:fs";
import path from "node:path";
import { PLATFORM } from "./locate.js";

const BUILD_IT =
  "Install householder from its git repository, which builds an addon for this system, " +
  "or set HOUSEHOLDER_ADDON to the path of one.";

const SET_UP = "In a clone of the project, `npm run setup` builds one.";

/** The part of Node's permission model that is used here. It is absent unless the model is on. */
const permission = () =>
  (process as { permission?: { has(scope: string, file: string): boolean } }).permission;

const mayRead = (file: string) => permission()?.has("fs.read", file) ?? true;

/** Whether a file exists and may be read. The permission model makes `existsSync` throw. */
export function exists(file: string): boolean {
  return mayRead(file) && fs.existsSync(file);
}

/** The platforms that the first folder of prebuilds among the candidates serves. */
function otherPlatforms(candidates: string[]): string[] {
  const folders = candidates.map((file) => path.resolve(file, "../.."));
  const prebuilds = folders.find((at) => path.basename(at) === "prebuilds" && exists(at));
  if (prebuilds === undefined) return [];
  return fs.readdirSync(prebuilds).filter((name) => name !== PLATFORM);
}

function causeOfAbsence(candidates: string[]): string {
  const [first] = candidates;
  if (process.env.HOUSEHOLDER_ADDON && mayRead(first)) {
    return `HOUSEHOLDER_ADDON names a file that does not exist.\n${SET_UP}`;
  }
  const others = otherPlatforms(candidates);
  if (others.length > 0) {
    return `the package has no prebuild for ${PLATFORM}, only for ${others.join(", ")}.\n${BUILD_IT}`;
  }
  if (exists(path.resolve(first, "../../../binding.gyp"))) {
    return `none has been built.\n${SET_UP}`;
  }
  if (!candidates.every(mayRead)) {
    return (
      "Node's permission model hides folders where it may be.\n" +
      "Start Node with --allow-addons, and with --allow-fs-read for householder's folder."
    );
  }
  const remedy = /\.asar\.unpacked[\\/]/.test(first)
    ? "Unpack node_modules/householder/prebuilds from the asar archive."
    : "Under a bundler, mark householder as external, or copy its prebuilds/ beside the bundle.";
  return `the prebuild for ${PLATFORM} is missing.\n${remedy}`;
}

/** For when none of the `candidates` exists. */
export function explainAbsence(candidates: string[]): string {
  return [`${causeOfAbsence(candidates)}\nThere is none at`, ...candidates].join("\n  ");
}

/** Slow, and so only for after a failure. */
function runsOnMusl(): boolean {
  if (process.platform !== "linux") return false;
  const report = process.report?.getReport() as { header?: object } | undefined;
  return report?.header !== undefined && !("glibcVersionRuntime" in report.header);
}

function causeOfRefusal(file: string, error: NodeJS.ErrnoException): string | undefined {
  if (error.code === "ERR_DLOPEN_DISABLED") {
    return permission() === undefined
      ? "--no-addons forbids it."
      : "Node's permission model forbids it without --allow-addons.";
  }
  const [, library, version] =
    /version .(GLIBC|GLIBCXX|CXXABI)_(\S+). not found/.exec(error.message) ?? [];
  if (library !== undefined) {
    const name = library === "GLIBC" ? "glibc" : "libstdc++";
    const needed = library === "GLIBC" ? `glibc ${version}` : `${library}_${version}`;
    return `this system's ${name} is too old: the addon needs ${needed}.\n${BUILD_IT}`;
  }
  // A glibc binary names the versions that it needs.
  if (runsOnMusl() && fs.readFileSync(file).includes("GLIBC_2.")) {
    return (
      "this system's C library is musl, as on Alpine, and the addon was built for glibc.\n" +
      `${BUILD_IT} The prebuild runs on glibc systems, such as the node:slim images.`
    );
  }
  return undefined;
}

/** For when loading `file` threw `error`. */
export function explainRefusal(file: string, error: Error): string {
  const detail = error.message.includes(file) ? error.message : `${error.message} (${file})`;
  const cause = causeOfRefusal(file, error);
  return cause === undefined ? `${detail}\n${SET_UP}` : `${cause}\n${detail}`;
}
