/** Reads and replaces files. */
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../errors.js";
import { type Job, perform } from "./job.js";
import { Source } from "./source.js";

/** Takes the next bytes of a file, which may be reused as soon as it returns. */
export type Sink = (bytes: Uint8Array) => Job<void>;

/** Node refuses to read or write 2 GiB at once. */
const MOST_BYTES_AT_ONCE = 2 ** 30;

const REASONS: Record<string, string> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of its path is not a folder",
  EROFS: "the file system is read-only",
};

type FileCall = "open" | "close" | "read" | "write" | "fstat" | "stat" | "realpath";
type ReplaceCall = "rename" | "unlink" | "fchmod" | "fsync" | "access";

function system<Result = void>(name: FileCall | ReplaceCall, ...args: unknown[]): Job<Result> {
  const calls = fs as unknown as Record<string, (...args: unknown[]) => Result>;
  return perform({
    now: () => calls[`${name}Sync`](...args),
    later: () =>
      new Promise((resolve, reject) => {
        calls[name](...args, (error: Error | null, result: Result) =>
          error ? reject(error) : resolve(result),
        );
      }),
  });
}

/** The job's result, or undefined if it fails. */
function* attempt<Result>(job: Job<Result>): Job<Result | undefined> {
  try {
    return yield* job;
  } catch {
    return undefined;
  }
}

/** A FileError for a failure of the system, and any other error as it is. */
export function asFileError(
  operation: string,
  verb: "read" | "write",
  file: string,
  error: unknown,
): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) return error;
  const missing = verb === "read" ? "there is no such file" : "its folder does not exist";
  const reason = code === "ENOENT" ? missing : (REASONS[code] ?? message);
  return new FileError(
    `${operation}: cannot ${verb} ${file}: ${reason} (${code})`,
    file,
    code,
    error,
  );
}

/** Runs `read` on the bytes of a file. */
export function* readFile<Result>(
  operation: string,
  file: string,
  read: (source: Source) => Job<Result>,
): Job<Result> {
  let descriptor: number | undefined;
  try {
    descriptor = yield* system<number>("open", file, "r");
    const stats = yield* system<fs.Stats>("fstat", descriptor);
    const pull = (target: Uint8Array): Job<number> =>
      system("read", descriptor, target, 0, Math.min(target.length, MOST_BYTES_AT_ONCE), null);
    const size = stats.isFile() && stats.size > 0 ? stats.size : undefined;
    return yield* read(new Source(pull, size, { descriptor, inode: Number(stats.ino) }));
  } catch (error) {
    throw asFileError(operation, "read", file, error);
  } finally {
    if (descriptor !== undefined) yield* attempt(system("close", descriptor));
  }
}

function sinkOf(descriptor: number): Sink {
  return function* (bytes) {
    for (let done = 0; done < bytes.length;) {
      const part = bytes.subarray(done, done + MOST_BYTES_AT_ONCE);
      done += yield* system<number>("write", descriptor, part, 0, part.length, null);
    }
  };
}

/**
 * Replaces a file by what `write` gives, or leaves it whole: the bytes go to a neighbour that is
 * renamed at the end. A link is followed, and the old file's permissions are kept.
 */
export function* replaceFile(
  operation: string,
  file: string,
  write: (sink: Sink) => Job<void>,
): Job<void> {
  const target = (yield* attempt(system<string>("realpath", file))) ?? file;
  const old = yield* attempt(system<fs.Stats>("stat", target));
  if (old?.isFile() === false) {
    const [code, kind] = old.isDirectory()
      ? ["EISDIR", "a folder"]
      : ["EINVAL", "not a plain file"];
    throw new FileError(`${operation}: cannot write ${file}: it is ${kind} (${code})`, file, code);
  }
  const neighbour = path.join(path.dirname(target), `.${randomUUID()}.tmp`);
  try {
    if (old) yield* system("access", target, fs.constants.W_OK);
    const descriptor = yield* system<number>("open", neighbour, "wx", old ? 0o600 : 0o666);
    try {
      // Some file systems have no permissions to set.
      if (old) yield* attempt(system("fchmod", descriptor, old.mode & 0o777));
      yield* write(sinkOf(descriptor));
      // Otherwise a power cut could keep the new name and lose the new contents.
      if (old) yield* system("fsync", descriptor);
    } finally {
      yield* system("close", descriptor);
    }
    yield* system("rename", neighbour, target);
  } catch (error) {
    yield* attempt(system("unlink", neighbour));
    throw asFileError(operation, "write", file, error);
  }
}
