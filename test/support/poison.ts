// Fills every uninitialized buffer with NaN (-1 for integers), so that a result which depends on
// stale memory fails its test instead of passing on the zeros of a fresh page.
Buffer.allocUnsafeSlow = (size) => Buffer.alloc(size, 0xff);
