/* global document, window */
const [button, progress, output] = document.querySelectorAll("button, progress, output");

button.addEventListener("click", async () => {
  progress.hidden = false;
  output.value = await window.linalg.largestSingularValue(2000).catch((error) => error.message);
  progress.hidden = true;
});
