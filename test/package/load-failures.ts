// The first line of a failed load names its cause.
import fs from "node:fs";
import vm from "node:vm";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { versionsTooNew } from "../../scripts/package/linux.js";
import { scratchFolder, succeed } from "./project.js";

const platform = `${process.platform}-${process.arch}`;
const PERMISSION = process.allowedNodeEnvironmentFlags.has("--permission")
  ? "--permission"
  : "--experimental-permission";

/** The first line of what `action` throws in a new process, or else "loaded". */
async function outcome(cwd: string, { flags = [], before = "", action = "h.backendInfo()" } = {}) {
  const script = `${before};
    const h = require("householder");
    try { ${action}; console.log("loaded"); } catch (e) { console.log(e.name + ": " + e.message); }`;
  return (await succeed(cwd, process.execPath, [...flags, "-e", script])).split("\n")[0];
}

const cannotLoad = (cause: string) =>
  `BackendError: householder cannot load its native addon: ${cause}`;

/** Checks on `app`, a project that has installed the package. */
export function loadFailureChecks(app: string) {
  const scratch = scratchFolder();

  /** A copy of the project, and its folder of prebuilds. */
  function copyOfApp(name: string) {
    const copy = `${scratch}/${name}`;
    fs.cpSync(app, copy, { recursive: true });
    return { copy, prebuilds: `${copy}/node_modules/householder/prebuilds` };
  }

  /** A copy whose addon asks the system for `wanted` in place of `present`. */
  function appThatNeeds(wanted: string, present: string) {
    const { copy, prebuilds } = copyOfApp(wanted);
    const addon = `${prebuilds}/${platform}/householder.node`;
    const bytes = fs.readFileSync(addon);
    bytes.write(wanted, bytes.indexOf(`${present}\0`));
    fs.writeFileSync(addon, bytes);
    return { copy, folder: `${prebuilds}/${platform}` };
  }

  describe("a failed load names", () => {
    test.each([
      ["GLIBC_2.99", "GLIBC_2.34", "glibc is too old: the addon needs glibc 2.99."],
      ["GLIBCXX_3.4.99", "GLIBCXX_3.4.29", "libstdc++ is too old: the addon needs GLIBCXX_3.4.99."],
    ])("a system without %s, which packaging reports too", async (wanted, present, cause) => {
      const { copy, folder } = appThatNeeds(wanted, present);
      expect(await outcome(copy)).toBe(cannotLoad(`this system's ${cause}`));
      expect(versionsTooNew(folder)).toEqual([`householder.node needs ${wanted}`]);
    });

    test("musl, and only there", async () => {
      const { copy } = appThatNeeds("libq.so.6", "libm.so.6");
      const before = "process.report.getReport = () => ({ header: {} })";
      expect(await outcome(copy, { before })).toContain(
        cannotLoad("this system's C library is musl"),
      );
      expect(await outcome(copy)).toContain(cannotLoad("libq.so.6: cannot open"));
    });

    test("a missing prebuild", async () => {
      const { copy, prebuilds } = copyOfApp("elsewhere");
      fs.renameSync(`${prebuilds}/${platform}`, `${prebuilds}/aix-ppc64`);
      expect(await outcome(copy)).toContain(
        cannotLoad(`the package has no prebuild for ${platform}, only for aix-ppc64`),
      );
      fs.rmSync(prebuilds, { recursive: true });
      expect(await outcome(copy)).toBe(cannotLoad(`the prebuild for ${platform} is missing.`));
      expect(await outcome(copy, { flags: [PERMISSION, `--allow-fs-read=${copy}/*`] })).toContain(
        cannotLoad("Node's permission model hides"),
      );
    });

    test("the permission model, under which --allow-addons is enough", async () => {
      const flags = [PERMISSION, `--allow-fs-read=${app}/*`];
      expect(await outcome(app, { flags })).toBe(
        cannotLoad("Node's permission model forbids it without --allow-addons."),
      );
      const action = "h.DMatrix.identity(300).solve(h.DMatrix.ones(300, 300))";
      expect(await outcome(app, { flags: [...flags, "--allow-addons"], action })).toBe("loaded");
      expect(await outcome(app, { flags: ["--no-addons"] })).toBe(
        cannotLoad("--no-addons forbids it."),
      );
    });

    test.each(["householder", "householder/io"])("a browser, for %s", async (name) => {
      const { outputFiles } = await build({
        stdin: { contents: `import "${name}";`, resolveDir: app },
        bundle: true,
        platform: "node",
        write: false,
      });
      // A context with the language's globals, and none of Node's.
      expect(() => vm.runInNewContext(outputFiles[0].text)).toThrow(
        /^householder cannot run in a browser/,
      );
    });

    test("a missing SharedArrayBuffer", async () => {
      const before = "delete globalThis.SharedArrayBuffer";
      const action = "h.DMatrix.zeros(2, 2, { shared: true })";
      expect(await outcome(app, { before, action })).toMatch(
        /^LimitError: SharedArrayBuffer is missing/,
      );
    });
  });
}
