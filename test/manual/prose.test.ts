// The manual's links, tables and lists agree with the project.
import fs from "node:fs";
import { expect, test } from "vitest";
import { listFiles } from "../../scripts/setup/project.js";
import { projectRoot } from "../support/child.js";
import { brokenLinks, pagesIn, proseOf, tableRows } from "./markdown.js";

const pages = pagesIn();

test.each(pages)("%s has no broken link", (page) => expect(brokenLinks(page)).toEqual([]));

test("the README links every page", () => {
  const readme = proseOf("README.md");
  expect(pages.slice(1).filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});

test("errors.md lists exactly the errors and warnings of the source", () => {
  const source = listFiles("lib")
    .map((file) => fs.readFileSync(`${projectRoot}/${file}`, "utf8"))
    .join("\n");
  const errors = source.matchAll(/readonly name\b.* = "(\w+)";[^}]*?readonly code\b.* = "(\w+)"/g);
  const warnings = source.matchAll(/\bcode: "(HOUSEHOLDER_\w+)"/g);
  const inSource = [...errors, ...warnings].map((match) => match.slice(1).join(" "));

  const isName = (cell: string) => /^`(\w+Error|(ERR|HOUSEHOLDER)_\w+)`$/.test(cell);
  const onPage = tableRows(proseOf("docs/errors.md"))
    .map((cells) => cells.slice(0, 2).filter(isName).join(" ").replaceAll("`", ""))
    .filter((names) => /ERR_|HOUSEHOLDER_/.test(names));
  expect(new Set(onPage)).toEqual(new Set(inSource));
});
