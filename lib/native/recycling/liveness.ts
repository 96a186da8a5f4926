/** Tells when the collector has found an object unreachable, without waiting for the event loop. */
import { addon, type WeakSlots } from "../addon.js";

let slots: WeakSlots | null | undefined;
let slotCount = 0;
const freeSlots: number[] = [];

/** Whether `watch` works. It needs the addon, which small matrices can do without. */
export function canWatch(): boolean {
  if (slots !== undefined) return slots !== null;
  try {
    slots = addon().createWeakSlots();
  } catch {
    slots = null;
  }
  return slots !== null;
}

/** Starts to watch an object, and returns its slot. Ask `canWatch` first. */
export function watch(target: object): number {
  const slot = freeSlots.pop() ?? slotCount++;
  slots!.watch(slot, target);
  return slot;
}

/** False once nothing can reach the object in this slot. */
export function isAlive(slot: number): boolean {
  return slots!.isAlive(slot);
}

/** Frees a slot. */
export function unwatch(slot: number): void {
  freeSlots.push(slot);
}
