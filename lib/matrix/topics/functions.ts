/** Matrix functions and matrix equations. */
export {};
