// Reads the pages of the manual, in the project or in an installed package.
import fs from "node:fs";
import path from "node:path";
import { projectRoot } from "../support/child.js";

/** The path of every page, from the package's folder. */
export function pagesIn(folder = projectRoot) {
  const docs = fs.readdirSync(`${folder}/docs`).filter((name) => name.endsWith(".md"));
  return ["README.md", "CONTRIBUTING.md", ...docs.map((name) => `docs/${name}`)];
}

/** A page without its code blocks. */
export function proseOf(page: string, folder = projectRoot) {
  return fs.readFileSync(path.join(folder, page), "utf8").replace(/^```.*?^```/gms, "");
}

/** The cells of each row of a text's tables. */
export function tableRows(text: string) {
  return [...text.matchAll(/^\|(.*)\|$/gm)].map(([, row]) =>
    row.split(/(?<!\\)\|/).map((cell) => cell.trim()),
  );
}

function anchorsOf(page: string, folder: string) {
  return [...proseOf(page, folder).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

/** The links of a page that lead to no file, or to no heading in it. */
export function brokenLinks(page: string, folder = projectRoot) {
  const prose = proseOf(page, folder).replace(/`[^`\n]*`/g, "");
  const links = [...prose.matchAll(/\]\((?!https?:)([^)\s]+)/g)].map((match) => match[1]);
  return links.filter((link) => {
    const [file, anchor] = link.split("#");
    const target = file === "" ? page : path.join(path.dirname(page), file);
    if (!fs.existsSync(path.join(folder, target))) return true;
    return anchor !== undefined && !anchorsOf(target, folder).includes(anchor);
  });
}
