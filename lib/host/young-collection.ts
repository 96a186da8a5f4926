/**
 * Asks V8 to collect its young generation, which takes about 0.05 ms, or 0.3 ms beside a large
 * heap. V8 gives the function for that only to a context made under --expose-gc. So, once, the flag
 * is set, a private context is made, and the flag is put back: see docs/host.md.
 */

type Collector = (options: { type: "minor" }) => void;

function obtainCollector(): Collector | undefined {
  // Electron may have frozen V8's flags, and then setting one ends the process.
  if (process.versions.electron !== undefined) return undefined;
  // Loaded here, since they would add a tenth to the time of importing the library.
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  const { runInNewContext } = process.getBuiltinModule("node:vm");
  const offered = (): Collector | undefined => runInNewContext("globalThis.gc");

  const hostsOwn = offered();
  if (hostsOwn !== undefined) return hostsOwn;
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(" ");
  if (/freeze.flags|expose.gc.as/.test(flags)) return undefined;
  setFlagsFromString("--expose-gc");
  try {
    return offered();
  } finally {
    setFlagsFromString("--no-expose-gc");
  }
}

let obtained: { collect: Collector | undefined } | undefined;

/** A function that collects now, or undefined where the host offers no way. */
export function youngCollector(): Collector | undefined {
  return (obtained ??= { collect: obtainCollector() }).collect;
}
