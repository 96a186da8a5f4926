// The page asks, and the main process computes on the library's threads: neither ever blocks.
// With --smoke the app computes once and exits.
const path = require("node:path");
const { app, BrowserWindow, ipcMain } = require("electron");
const { largestSingularValue } = require("./compute.cjs");

async function start() {
  if (process.argv.includes("--smoke")) {
    console.log(await largestSingularValue(300));
    return app.quit();
  }
  ipcMain.handle("largest-singular-value", (_event, order) => largestSingularValue(order));
  const webPreferences = { preload: path.join(__dirname, "preload.cjs") };
  await new BrowserWindow({ width: 480, height: 240, webPreferences }).loadFile("index.html");
}

app.on("window-all-closed", () => app.quit());
app
  .whenReady()
  .then(start)
  .catch((error) => {
    console.error(error);
    app.exit(1);
  });
