import fs from "node:fs";
import { projectRoot } from "../support/child.js";

/** The page whose blocks continue one another. */
export const TUTORIAL = "docs/tutorial.md";

/** The blocks of a page, by default those of code, each named by its page and line. */
export function codeBlocks(page: string, languages = "ts|js|typescript|javascript") {
  const text = fs.readFileSync(`${projectRoot}/${page}`, "utf8");
  const fence = new RegExp(`^\`{3}(?:${languages})\n(.*?)^\`{3}`, "gms");
  return [...text.matchAll(fence)].map((match) => ({
    name: `${page}:${text.slice(0, match.index).split("\n").length}`,
    code: match[1],
  }));
}

/** The blocks of the tutorial in those languages, as one text. */
export function tutorialText(languages?: string) {
  return codeBlocks(TUTORIAL, languages)
    .map(({ code }) => code)
    .join("");
}
