/** Reads and replaces files. */
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { FileError } from "../errors.js";
import { attempt, finished, type Job, perform } from "./job.js";
import { seekableSource, Source } from "./source.js";

/** Takes the next bytes of a file, which may be reused as soon as it returns. */
export type Sink = (bytes: Uint8Array) => Job<void>;

/** Gives a sink all the bytes of a file. */
export type Writer = (sink: Sink) => Job<void>;

/** Bytes that are being read, and what ends the reading. */
export interface Opened {
  source: Source;
  close(): Job<unknown>;
}

/** As many links as Linux follows. */
const MOST_LINKS = 40;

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
type ReplaceCall = "rename" | "unlink" | "fchmod" | "fchown" | "fsync" | "access" | "readlink";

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

function* worded<Result>(operation: string, file: string, job: Job<Result>): Job<Result> {
  try {
    return yield* job;
  } catch (error) {
    throw asFileError(operation, "read", file, error);
  }
}

/** Opens a file for reading. */
export function* openFile(operation: string, file: string): Job<Opened> {
  const call = (name: FileCall, ...args: unknown[]): Job<number> =>
    worded(operation, file, system<number>(name, ...args));
  const descriptor = yield* call("open", file, "r");
  const readAt = (target: Uint8Array, position: number | null): Job<number> =>
    call("read", descriptor, target, 0, Math.min(target.length, MOST_BYTES_AT_ONCE), position);
  const stats = yield* attempt(system<fs.Stats>("fstat", descriptor));
  const source =
    stats?.isFile() && stats.size > 0
      ? seekableSource(stats.size, readAt, { descriptor, inode: Number(stats.ino) })
      : new Source((target) => readAt(target, null));
  return { source, close: () => system("close", descriptor) };
}

/** Runs `read` on the bytes that `open` gives, and closes them. */
export function* withSource<Result>(
  open: Job<Opened>,
  read: (source: Source) => Job<Result>,
): Job<Result> {
  const opened = yield* open;
  try {
    return yield* read(opened.source);
  } finally {
    yield* attempt(opened.close());
  }
}

/** The sink that keeps a copy of each piece. */
export function collector(chunks: Uint8Array[]): Sink {
  return (bytes) => finished(void chunks.push(Buffer.from(bytes)));
}

/** The file that a path leads to, which need not exist. */
function* followLinks(operation: string, file: string): Job<string> {
  let target = file;
  for (let count = 0; count <= MOST_LINKS; count++) {
    const link = yield* attempt(system<string>("readlink", target));
    if (link === undefined) return target;
    // Not path.resolve: after a link to a folder, only the system knows where ".." leads.
    target = path.isAbsolute(link) ? link : `${path.dirname(target)}${path.sep}${link}`;
  }
  const message = `${operation}: cannot write ${file}: its links form a loop (ELOOP)`;
  throw new FileError(message, file, "ELOOP");
}

/** Gives a new file the owner, group and permissions of the old, as far as the system allows. */
function* inherit(descriptor: number, { uid, gid, mode }: fs.Stats): Job<void> {
  // Apart, since a user may choose among their groups but not give a file away.
  yield* attempt(system("fchown", descriptor, -1, gid));
  yield* attempt(system("fchmod", descriptor, mode & 0o777));
  yield* attempt(system("fchown", descriptor, uid, -1));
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
 * renamed at the end. A link is followed, and the old file's owner and permissions are kept.
 */
export function* replaceFile(
  operation: string,
  file: string,
  write: (sink: Sink, neighbour: string) => Job<void>,
): Job<void> {
  const target =
    (yield* attempt(system<string>("realpath", file))) ?? (yield* followLinks(operation, file));
  const old = yield* attempt(system<fs.Stats>("stat", target));
  if (old?.isFile() === false) {
    const [code, kind] = old.isDirectory()
      ? ["EISDIR", "a folder"]
      : ["EINVAL", "not a plain file"];
    throw new FileError(`${operation}: cannot write ${file}: it is ${kind} (${code})`, file, code);
  }
  const neighbour = `${path.dirname(target)}${path.sep}.${randomUUID()}.tmp`;
  try {
    if (old) yield* system("access", target, fs.constants.W_OK);
    const descriptor = yield* system<number>("open", neighbour, "wx", old ? 0o600 : 0o666);
    try {
      if (old) yield* inherit(descriptor, old);
      yield* write(sinkOf(descriptor), neighbour);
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
