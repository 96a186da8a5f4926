/** Listens to AbortSignals. */

/** One listener serves all of a signal's jobs: Node warns of a leak at the eleventh listener. */
const watched = new WeakMap<AbortSignal, { reactions: Set<() => void>; listener: () => void }>();

/** Calls `react` when the signal aborts. Returns the function that stops listening. */
export function onAbort(signal: AbortSignal, react: () => void): () => void {
  let entry = watched.get(signal);
  if (entry === undefined) {
    const reactions = new Set<() => void>();
    // Newest first, so that removing one job's step does not let the next one's start.
    entry = { reactions, listener: () => [...reactions].reverse().forEach((each) => each()) };
    watched.set(signal, entry);
    signal.addEventListener("abort", entry.listener);
  }
  const { reactions, listener } = entry;
  reactions.add(react);
  return () => {
    if (!reactions.delete(react) || reactions.size > 0) return;
    watched.delete(signal);
    signal.removeEventListener("abort", listener);
  };
}
