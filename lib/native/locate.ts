/** Where the addon may be. */
import path from "node:path";

/** The folder in prebuilds/ that serves this process. */
export const PLATFORM = `${process.platform}-${process.arch}`;

const PREBUILT = path.join("prebuilds", PLATFORM, "householder.node");

/** The folder of the running code. A bundler that makes an ES module leaves no `__dirname`. */
function ownFolder(): string {
  if (typeof __dirname === "string") return __dirname;
  return path.dirname(process.argv[1] ?? process.execPath);
}

function ancestorsOf(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

/** The system's loader cannot read an asar archive; Electron keeps such files beside it. */
function outsideArchive(file: string): string {
  return file.replace(/\.asar(?=[\\/])/, ".asar.unpacked");
}

/** The paths to try, best first. */
export function addonCandidates(): string[] {
  const chosen = process.env.HOUSEHOLDER_ADDON;
  if (chosen) return [path.resolve(chosen)];

  // This code runs from dist/, from lib/native/ under the tests, or from an application's bundle.
  const here = ownFolder();
  const root = path.resolve(here, here.endsWith(path.join("lib", "native")) ? "../.." : "..");
  return [
    path.join(root, "build", "Release", "householder.node"),
    path.join(root, PREBUILT),
    path.join(here, PREBUILT),
    ...ancestorsOf(here).map((folder) => path.join(folder, "node_modules/householder", PREBUILT)),
  ].map(outsideArchive);
}
