// A plain static host for the tests and benchmarks: no special headers, and the page under a sub-path.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm", ".svg": "image/svg+xml" };
const PREFIX = "/course/sitelab/";

/** @param {string} file */
export const typeOf = (file) => TYPES[extname(file)] ?? "application/octet-stream";

/**
 * Serves a folder on a free port of this machine.
 * @param {string} folder
 * @param {(file: string, response: import("node:http").ServerResponse) => boolean} intercept whether it takes a request
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export async function serve(folder, intercept = () => false) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    const file = pathname.replace(/\/$/, "/index.html").slice(PREFIX.length);
    if (intercept(file, response)) return;
    const body = pathname.startsWith(PREFIX) ? await readFile(join(folder, file)).catch(() => undefined) : undefined;
    response.writeHead(body ? 200 : 404, { "content-type": typeOf(file) }).end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${port}${PREFIX}`, close: () => server.close().closeAllConnections() };
}
