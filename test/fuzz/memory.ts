// Where the fuzzer's arrays live.
import { Routine } from "../../lib/native/routine.js";
import type { Dice } from "../lapack/support/declared-calls.js";

export interface Memory {
  /** Starts a case: earlier arrays are no longer used. Workspaces get this alignment at least. */
  reset(dice: Dice, alignment?: number): void;
  allocate(Storage, length: number);
  /** Makes writing to the array fault until the next case, if this memory can. */
  freeze(data: ArrayBufferView): void;
}

/** Each array is its own allocation, which the sanitizer watches. */
export class HeapMemory implements Memory {
  private Backing: ArrayBufferConstructor | SharedArrayBufferConstructor = ArrayBuffer;

  reset(dice: Dice) {
    this.Backing = dice.chance(0.1) ? SharedArrayBuffer : ArrayBuffer;
  }

  allocate(Storage, length: number) {
    return new Storage(new this.Backing(length * Storage.BYTES_PER_ELEMENT));
  }

  freeze() {}
}

const SLOTS = 10;
const SLOT_BYTES = 8 << 20;
const findPages = new Routine("findPages");
const protectPages = new Routine("protectPages");
const guardWorkspaceEnd = new Routine("guardWorkspaceEnd");

/** Accessible slots, each between two inaccessible ones. */
function guardedSlots(Backing): Uint8Array[] {
  const buffer = new Backing((2 * SLOTS + 2) * SLOT_BYTES);
  const [, skipped] = findPages.call(new Uint8Array(buffer)) as number[];
  const piece = (index) => new Uint8Array(buffer, skipped + index * SLOT_BYTES, SLOT_BYTES);
  for (let index = 0; index <= SLOTS; index++) protectPages.call(piece(2 * index), false, false);
  return Array.from({ length: SLOTS }, (_, index) => piece(2 * index + 1));
}

/** Each array and workspace starts or ends at a guard page: see guard_pages.cc. */
export class GuardedMemory implements Memory {
  private readonly plain = guardedSlots(ArrayBuffer);
  private readonly shared = guardedSlots(SharedArrayBuffer);
  private readonly taken = new Map<ArrayBufferView, Uint8Array>();
  private readonly frozen: Uint8Array[] = [];
  private slots = this.plain;
  private atEnd = true;

  reset(dice: Dice, alignment = 1) {
    for (const slot of this.frozen.splice(0)) protectPages.call(slot, true, true);
    this.taken.clear();
    this.slots = dice.chance(0.1) ? this.shared : this.plain;
    this.atEnd = dice.chance(0.75);
    guardWorkspaceEnd.call(this.atEnd, alignment);
  }

  allocate(Storage, length: number) {
    // Only the T of very many thin panels is this large, and it goes unguarded.
    if (length * Storage.BYTES_PER_ELEMENT > SLOT_BYTES) return new Storage(length);
    const slot = this.slots[this.taken.size];
    const skipped = this.atEnd ? SLOT_BYTES - length * Storage.BYTES_PER_ELEMENT : 0;
    const data = new Storage(slot.buffer, slot.byteOffset + skipped, length);
    this.taken.set(data, slot);
    return data;
  }

  freeze(data: ArrayBufferView) {
    const slot = this.taken.get(data);
    if (slot === undefined) return;
    this.frozen.push(slot);
    protectPages.call(slot, true, false);
  }
}
