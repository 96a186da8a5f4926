import { ACCURACY } from "./accuracy.js";
import { FAULTS } from "./faults.js";
import { STORAGE } from "./storage.js";

export const CASES = { ...STORAGE, ...ACCURACY, ...FAULTS };
