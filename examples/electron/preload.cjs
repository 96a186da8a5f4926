const { contextBridge, ipcRenderer } = require("electron");

contextBridge.exposeInMainWorld("linalg", {
  largestSingularValue: (order) => ipcRenderer.invoke("largest-singular-value", order),
});
