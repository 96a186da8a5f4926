// debian-*.txt hold what `apt-cache show` prints on those releases, less the fields that are not read.
import fs from "node:fs";
import { expect, test } from "vitest";
import { withRuntimeLibraries } from "../../scripts/setup/debian.js";
import { DEBIAN_PACKAGES } from "../../scripts/setup/libraries.js";

function packagesOf(release: string) {
  const text = fs.readFileSync(new URL(`${release}.txt`, import.meta.url), "utf8");
  return (name: string) => text.split("\n\n").find((part) => part.startsWith(`Package: ${name}\n`));
}

const COMMON = ["libopenblas0-pthread", "libgfortran5", "liblapacke", "libtmglib3", "libsleef3"];

test.each([
  ["debian-12", ["libhwy1", "libquadmath0"]],
  ["debian-13", ["libhwy1t64"]],
])("on %s set-up takes its own run-time packages, and no second BLAS or libc", (release, own) => {
  expect(withRuntimeLibraries(DEBIAN_PACKAGES, packagesOf(release)).sort()).toEqual(
    [...DEBIAN_PACKAGES, ...COMMON, ...own].sort(),
  );
});

test("packages that depend on each other, or on any architecture, are taken once", () => {
  const descriptions = { liba: "Depends: libb:any (>= 1), python3", libb: "Depends: liba" };
  expect(withRuntimeLibraries(["liba"], (name) => descriptions[name])).toEqual(["liba", "libb"]);
});

test("a package that the release lacks is named", () => {
  expect(() => withRuntimeLibraries(["libhwy1"], packagesOf("debian-13"))).toThrow("no libhwy1.");
});
