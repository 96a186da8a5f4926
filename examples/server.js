// Usage: node examples/server.js [port]
// POST /solve with {"a": matrix, "b": matrix}, each in the library's JSON form, returns x.
import http from "node:http";
import { DMatrix, LinalgError } from "householder";

const MOST_BODY_BYTES = 16 * 2 ** 20;
const TIMEOUT_MILLISECONDS = 10_000;

/**
 * @param {http.IncomingMessage} request
 * @returns {Promise<string | undefined>} Undefined if the body is too long.
 */
async function readBody(request) {
  const chunks = [];
  let bytes = 0;
  for await (const chunk of request) {
    bytes += chunk.length;
    if (bytes <= MOST_BODY_BYTES) chunks.push(chunk);
  }
  return bytes > MOST_BODY_BYTES ? undefined : Buffer.concat(chunks).toString();
}

/**
 * @param {http.IncomingMessage} request
 * @param {AbortSignal} signal
 * @returns {Promise<[number, unknown]>} The status and the body.
 */
async function answer(request, signal) {
  if (request.method !== "POST" || request.url !== "/solve") return [404, { error: "POST /solve" }];
  try {
    const body = await readBody(request);
    if (body === undefined) return [413, { error: "the request is too large" }];
    const { a, b } = JSON.parse(body) ?? {};
    const options = /** @type {const} */ ({ dtype: "float64" });
    return [
      200,
      await DMatrix.fromJSON(a, options).solveAsync(DMatrix.fromJSON(b, options), { signal }),
    ];
  } catch (error) {
    if (error instanceof LinalgError) return [422, { error: error.message, code: error.code }];
    if (error instanceof SyntaxError) return [400, { error: error.message }];
    return signal.aborted ? [503, { error: "timed out" }] : [500, { error: "internal error" }];
  }
}

const server = http.createServer(async (request, response) => {
  // Work stops when the client leaves, or when it has taken too long.
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), TIMEOUT_MILLISECONDS);
  response.on("close", () => {
    clearTimeout(timer);
    if (!response.writableEnded) controller.abort();
  });
  const [status, body] = await answer(request, controller.signal);
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
});

server.listen(Number(process.argv[2] ?? 8080), "127.0.0.1", () => {
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`http://127.0.0.1:${port}/solve`);
});
