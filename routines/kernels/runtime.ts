import { flag, integer, type Kernel } from "../declare-kernel.js";

/** The state of the process. */
export const kernels: Kernel[] = [
  {
    name: "getThreads",
    doc: "The number of threads that one call may use.",
    args: [],
    results: { count: "number" },
    weight: "0",
  },
  {
    name: "setThreads",
    doc: "Sets that number, for the whole process.",
    args: [integer("count", "1")],
    weight: "0",
  },
  {
    name: "limitDefaultThreads",
    doc: "Lowers that number to `most`, unless the user has set one.",
    args: [integer("most", "1")],
    weight: "0",
  },
  {
    name: "useOwnProducts",
    doc: "Sets whether gemm, syrk, herk and trsm may run our kernels, for this thread's calls.",
    args: [flag("isAllowed")],
    weight: "0",
  },
  {
    name: "kernelChoice",
    doc: "Whether a prebuild would use the Haswell kernels. Version 0.3.21 is written 321.",
    args: [integer("version", "0"), flag("hasAvx2"), flag("isChosenByUser")],
    results: { isHaswell: "boolean" },
    weight: "0",
  },
];
