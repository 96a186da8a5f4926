/** Lets the addon read a large matrix straight from its file, on several threads. */
import type { Handle } from "../../core/handle.js";
import { readFile } from "../../native/kernels.js";
import { runAsync } from "../../native/run-async.js";
import { runSync } from "../../native/task.js";
import { LEAST_DIRECT_BYTES } from "../../tuning/files.js";
import { type Job, perform } from "./job.js";
import type { Source } from "./source.js";

/**
 * Fills `target`, in column-major order, with all that the source's file holds from `position` on.
 * Returns false where that cannot be done. Either way the source has not advanced.
 */
export function* readDirectly(source: Source, position: number, target: Handle): Job<boolean> {
  if (source.file === undefined || target.size * target.type.bytes < LEAST_DIRECT_BYTES)
    return false;
  const { descriptor, inode } = source.file;
  const args = { descriptor, inode, position, to: target };
  const { isRead } = yield* perform({
    now: () => runSync(readFile(args)),
    later: () => runAsync(readFile(args)),
  });
  return isRead;
}
