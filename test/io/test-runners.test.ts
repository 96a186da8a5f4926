// What Jest and jsdom do to the globals, done in a process of its own.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import vm from "node:vm";
import { DMatrix } from "householder";
import { formatNpy, parseCsv, parseNpy } from "householder/io";
import { expect, onTestFinished, test } from "vitest";
import { runNode } from "../support/child.js";

const SET_UPS = {
  "fake timers": `globalThis.setImmediate = require("node:timers").setImmediate = () => {};`,
  "a zlib without crc32": `delete require("node:zlib").crc32;`,
  jsdom: `
    delete globalThis.setImmediate;
    globalThis.URL = class { constructor(href) { this.toString = () => href; } };
    URL.prototype[Symbol.toStringTag] = "URL";`,
};

test.each(Object.entries(SET_UPS))("files are written and read under %s", async (_, setUp) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const program = `
    const { DMatrix } = require("householder");
    const io = require("householder/io");
    const fs = require("node:fs");
    const folder = require("node:url").pathToFileURL(process.argv[1]).href;
    ${setUp}
    (async () => {
      const a = DMatrix.fromNormalRandom(0, 1, 20, 20, { seed: 1 });
      for (const name of ["a.csv", "a.json", "a.mtx", "a.npy.gz"]) {
        await io.writeMatrix(new URL(folder + "/" + name), a);
        console.log((await io.readMatrix(new URL(folder + "/" + name))).equals(a));
      }
      const file = process.argv[1] + "/a.npz";
      for (const compress of [false, true]) {
        await io.writeNpz(file, { a, b: a }, { compress });
        console.log((await io.readNpz(file)).b.equals(a));
      }
      fs.writeFileSync(file, fs.readFileSync(file).fill(255, 35, 60));
      await io.readNpz(file).catch((error) => console.log(error.code));
      fs.writeFileSync(file, "");
      await io.readNpz(file).catch((error) => console.log(error.code));
    })();`;
  const { stdout, stderr } = await runNode(["-e", program, folder]);
  expect({ stdout, stderr }).toEqual({
    stdout: `${"true\n".repeat(6)}ERR_PARSE\nERR_PARSE\n`,
    stderr: "",
  });
});

test("bytes and typed arrays may come from another realm", () => {
  const realm = vm.runInNewContext("({ Uint8Array, Float32Array })");
  const a = DMatrix.fromRows([[1, 2]]);
  expect(parseNpy(realm.Uint8Array.from(formatNpy(a)).buffer)).toEqual(a);
  expect(parseCsv(realm.Uint8Array.from(Buffer.from("1,2\n")))).toEqual(a);
  const tensor = { data: realm.Float32Array.of(1, 2), dims: [1, 2] };
  expect(DMatrix.from(tensor)).toEqual(a.astype("float32"));
});
