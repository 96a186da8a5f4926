/**
 * Files. Each `…_AT_ONCE` is the work between two turns of the event loop: more raises the row
 * `read-stall`, and less adds the cost of a turn to the rows that read and write.
 */
import { tunable } from "./tunable.js";

const KIB = 2 ** 10;

/** Fields that are cut from text. */
export const FIELDS_AT_ONCE = tunable("fieldsAtOnce", 2 ** 14, { least: 64 });

/** Bytes that are decoded from an encoding other than UTF-8. */
export const DECODED_AT_ONCE = tunable("decodedAtOnce", 64 * KIB, { least: 64 });

/** Elements that are turned into text. */
export const SPELLED_AT_ONCE = tunable("spelledAtOnce", 2 ** 13, { least: 16 });

/** Elements that are converted to another dtype, which goes one by one. */
export const CONVERTED_AT_ONCE = tunable("convertedAtOnce", 2 ** 15, { least: 16 });

/** Bytes of a new matrix whose pages are touched. */
export const MAPPED_AT_ONCE = KIB * tunable("mappedKibAtOnce", 4 * KIB, { least: 4 });

/** A piece of many rows gives the transposing copy long runs, and work for every thread. */
export const TRANSPOSED_BYTES = KIB * tunable("transposedKib", 8 * KIB, { least: 1 });

/** A smaller .npy matrix is read before a second thread would wake. */
export const LEAST_DIRECT_BYTES = tunable("leastDirectBytes", KIB * KIB, { least: 1 });
