import { setImmediate } from "node:timers/promises";
import { afterEach } from "vitest";

// Vitest fails a run if a worker leaves its messages unread for a minute, and a file of synchronous
// tests never reaches the event loop by itself.
afterEach(() => setImmediate());
