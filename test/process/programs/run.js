// Usage: run.js <file> <scenario> [argument…], or the same as workerData.
import { isMainThread, workerData } from "node:worker_threads";

const [script, scenario, ...rest] = process.argv.slice(2);
const { file, name, args } = isMainThread
  ? { file: `./${script}.js`, name: scenario, args: rest }
  : workerData;
await (await import(file))[name](...args);
if (isMainThread) console.log("done");
