import fs from "node:fs";
import { projectRoot } from "../support/child.js";

/** The TypeScript and JavaScript blocks of a page, each named by its page and line. */
export function codeBlocks(page: string) {
  const text = fs.readFileSync(`${projectRoot}/${page}`, "utf8");
  return [...text.matchAll(/^```(?:ts|js|typescript|javascript)\n(.*?)^```/gms)].map((match) => ({
    name: `${page}:${text.slice(0, match.index).split("\n").length}`,
    code: match[1],
  }));
}
