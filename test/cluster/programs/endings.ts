// Usage: endings.js HOW. Process 1 ends as HOW says, while the others wait for it in a call.
import fs from "node:fs";
import { DistributedMatrix, Grid } from "householder/cluster";

const [how, ...rest] = process.argv.slice(2);
const grid = Grid.init({ blockSize: 2 });
const a = DistributedMatrix.fromFn(grid, 9, 9, (i, j) => (i === j ? 9 : 1));

function ifChosen(end: () => unknown) {
  if (grid.rank === 1) return end();
  a.solve(a);
  console.log("went on");
}

const ENDINGS = {
  greet: () => console.log(`${grid.rank} of ${grid.size}:`, process.env.GREETING, ...rest),
  throws: () =>
    ifChosen(() => {
      throw new Error("out of luck");
    }),
  rejects: () => ifChosen(() => void Promise.reject(new Error("out of luck"))),
  isKilled: () => ifChosen(() => process.kill(process.pid, "SIGKILL")),
  exitsBadly: () => ifChosen(() => process.exit(7)),
  leavesEarly: () => ifChosen(() => undefined),
  closesAlone: () => grid.rank === 1 && grid.close(),
  isKilledWriting() {
    if (grid.rank === 0) fs.writeFileSync("a.npy", "old");
    else fs.fsyncSync = () => void process.kill(process.pid, "SIGKILL");
    a.writeNpy("a.npy");
  },
};

ENDINGS[how]();
