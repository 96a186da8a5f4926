/** A slow clock, by which kept memory is let go. It runs only while there is some. */

const TICK_MILLISECONDS = 1000;

/** Each returns whether it still keeps anything. */
const listeners = new Set<() => boolean>();
let timer: ReturnType<typeof setTimeout> | undefined;
let lastTick = 0;

function schedule(): void {
  lastTick = performance.now();
  timer = setTimeout(tick, TICK_MILLISECONDS);
  // In an Electron renderer a timer is a plain number.
  timer.unref?.();
}

function tick(): void {
  clearTimeout(timer);
  for (const listener of listeners) if (!listener()) listeners.delete(listener);
  timer = undefined;
  if (listeners.size > 0) schedule();
}

/** Calls `listener` at every tick, until it returns false. */
export function onEachTick(listener: () => boolean): void {
  listeners.add(listener);
  if (timer === undefined) schedule();
}

/** Makes up for a timer that cannot fire, inside a long synchronous loop. */
export function tickIfDue(): void {
  if (timer !== undefined && performance.now() - lastTick > TICK_MILLISECONDS) tick();
}
