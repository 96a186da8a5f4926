/** Elementwise arithmetic, transforms and lazy expressions. */
export {};
