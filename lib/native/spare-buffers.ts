/** Keeps the buffers of temporary matrices for a moment, since fresh pages are slow to touch. */

const MOST_BYTES = 256 * 2 ** 20;
const MOST_BUFFERS = 32;
const KEEP_MILLISECONDS = 1000;

/** Oldest first. */
const spares: ArrayBufferLike[] = [];
let expiry: ReturnType<typeof setTimeout> | undefined;

/** Removes and returns the smallest spare of at least `bytes` and at most twice that. */
export function takeSpare(bytes: number): ArrayBufferLike | undefined {
  let best = -1;
  for (let i = 0; i < spares.length; i++) {
    const length = spares[i].byteLength;
    const limit = best < 0 ? 2 * bytes : spares[best].byteLength;
    if (length >= bytes && length <= limit) best = i;
  }
  return best < 0 ? undefined : spares.splice(best, 1)[0];
}

/** Offers a buffer that nothing refers to any more. */
export function keepSpare(buffer: ArrayBufferLike): void {
  if (buffer.byteLength > MOST_BYTES) return;
  spares.push(buffer);
  let bytes = spares.reduce((sum, spare) => sum + spare.byteLength, 0);
  while (bytes > MOST_BYTES || spares.length > MOST_BUFFERS) bytes -= spares.shift()!.byteLength;

  if (expiry !== undefined) return;
  expiry = setTimeout(dropSpares, KEEP_MILLISECONDS);
  // In an Electron renderer a timer is a plain number.
  expiry.unref?.();
}

function dropSpares(): void {
  spares.length = 0;
  expiry = undefined;
}
