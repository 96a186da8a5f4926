/** Lets the addon read a large matrix straight from its file, on several threads. */
import type { Handle } from "../../core/handle.js";
import { stridedArgs } from "../../native/layout.js";
import { Routine } from "../../native/routine.js";
import { runAsync } from "../../native/run-async.js";
import { runSync, type Task } from "../../native/task.js";
import { type Job, perform } from "./job.js";
import type { Source } from "./source.js";

/** A smaller matrix is read before a second thread would wake. */
const LEAST_BYTES = 2 ** 20;

const routine = new Routine("readFile");

/**
 * Fills `target`, in column-major order, with all that the source's file holds from `position` on.
 * Returns false where that cannot be done. Either way the source has not advanced.
 */
export function* readDirectly(source: Source, position: number, target: Handle): Job<boolean> {
  if (source.file === undefined || target.size * target.type.bytes < LEAST_BYTES) return false;
  const { descriptor, inode } = source.file;
  function* task(): Task<boolean> {
    const args = [target.type.code, descriptor, inode, position, ...stridedArgs(target)];
    return (yield { routine, args }) === 1;
  }
  return yield* perform({ now: () => runSync(task()), later: () => runAsync(task()) });
}
