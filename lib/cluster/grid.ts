/** Joins the processes of a job, and sees to its end. */
import fs from "node:fs";
import os from "node:os";
import { isMainThread } from "node:worker_threads";
import { checkCall, keysOf } from "../core/calls.js";
import { ArgumentError, BackendError } from "../core/errors.js";
import { argumentError, optionsOf } from "../core/options.js";
import { getNumThreads, setNumThreads } from "../native/backend.js";
import { cpuQuota, userChoseThreads } from "../native/machine.js";
import { CLUSTER_BLOCK_SIZE } from "../tuning/cluster.js";
import { isStarted, world } from "./addon.js";
import { agreeOn, awaitOtherExits, callNumber, CLOSING } from "./collective.js";
import { collective, valuesOfAll } from "./collective.js";

/** Options of {@link Grid.init}. */
export interface GridOptions {
  /** The order of the square blocks that are dealt out to the processes: 1 to 1024. */
  blockSize?: number;
}

const GRID_OPTIONS = keysOf<GridOptions>({ blockSize: true });

/** ScaLAPACK's workspaces grow as its square. */
const LARGEST_BLOCK_SIZE = 1024;

/** The number of each open grid. */
const open = new WeakMap<Grid, number>();

/** Equal for processes that run on the same CPUs. */
function cpuSet(): string {
  const file = "/proc/self/status";
  const status = fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
  return `${os.hostname()} ${/^Cpus_allowed_list:(.*)$/m.exec(status)?.[1]}`;
}

/** Lowers the thread count to this process's share of its CPUs, unless the environment sets it. */
function shareCores(): void {
  const own = cpuSet();
  const sharers = valuesOfAll(own).filter((each) => each === own).length;
  if (sharers === 1 || userChoseThreads()) return;
  const cpus = Math.min(os.availableParallelism(), cpuQuota() ?? Infinity);
  setNumThreads(Math.min(getNumThreads(), Math.max(1, Math.floor(cpus / sharers))));
}

function leaveJob(code: number): void {
  const { addon, size } = world();
  const status = Number(code) & 255;
  if (status !== 0 && size > 1) return void addon.abort(status);
  awaitOtherExits();
  addon.finish();
}

/** The processes of a job, arranged in a rectangle that is as nearly square as their number allows. */
export class Grid {
  /** This process's number, from 0. */
  readonly rank: number;
  /** The number of processes. */
  readonly size: number;
  /** The rows of the rectangle, which the ranks fill one after another. */
  readonly nrows: number;
  /** Its columns. There are at least as many as rows. */
  readonly ncols: number;
  /** The order of the blocks of every matrix on this grid. */
  readonly blockSize: number;

  private constructor(blockSize: number) {
    if (!isStarted()) throw new ArgumentError("a Grid comes from Grid.init, not from new");
    const { rank, size, rows, cols } = world();
    this.rank = rank;
    this.size = size;
    this.nrows = rows;
    this.ncols = cols;
    this.blockSize = blockSize;
    Object.freeze(this);
  }

  /**
   * Joins the job that `householder-cluster`, `mpirun` or `srun` started, or else makes a grid of
   * one. Processes on the same CPUs share them out.
   */
  static init(options?: GridOptions): Grid {
    if (!isMainThread) throw new BackendError("Grid.init: MPI runs on the main thread only");
    const isFirst = !isStarted();
    world();
    if (isFirst) process.on("exit", leaveJob);
    return collective("Grid.init", () => {
      if (isFirst) shareCores();
      checkCall("Grid.init", arguments, 1, GRID_OPTIONS);
      const { blockSize = CLUSTER_BLOCK_SIZE } = optionsOf("Grid.init", options);
      const isValid = typeof blockSize === "number" && Number.isInteger(blockSize);
      if (!isValid || blockSize < 1 || blockSize > LARGEST_BLOCK_SIZE) {
        const wanted = `an integer from 1 to ${LARGEST_BLOCK_SIZE}`;
        throw argumentError("Grid.init", "blockSize", wanted, blockSize);
      }
      agreeOn(`blocks of ${blockSize}`);
      const grid = new Grid(blockSize);
      open.set(grid, callNumber());
      return grid;
    });
  }

  /** Waits for every process, and ends the use of this grid. Closing it twice is harmless. */
  close(): void {
    if (!open.has(this)) return;
    collective(CLOSING, () => checkCall(CLOSING, arguments, 0));
    open.delete(this);
  }
}

/** What the processes call a caller's grid. Throws for anything but an open grid. */
export function nameOfGrid(operation: string, grid: unknown): string {
  if (!(grid instanceof Grid)) throw argumentError(operation, "grid", "a Grid", grid);
  if (!open.has(grid)) throw new ArgumentError(`${operation}: the grid is closed`);
  return `grid ${open.get(grid)}`;
}
