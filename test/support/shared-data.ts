import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { describe } from "vitest";

const folder = fileURLToPath(new URL("../../../shared/data/", import.meta.url));
const isPresent = fs.existsSync(folder);

/** The path of a file in the third-party test data, which is not part of the repository. */
export const dataPath = (name: string) => folder + name;

/** The names of the files in one of the data's folders; none where the data is absent. */
export const dataFiles = (name: string) => (isPresent ? fs.readdirSync(folder + name).sort() : []);

/** A suite that needs the data, and says that it was skipped without it. */
export function describeWithData(title: string, body: () => void) {
  if (isPresent) return void describe(title, body);
  console.warn(`Skipped "${title}": ../shared/data is absent.`);
  describe.todo(`${title} (skipped: ../shared/data is absent)`);
}
