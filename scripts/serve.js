// A static server on loopback for the page alone: it serves nothing else of the checkout.
// Run as a program, it serves the folder named, or else the checkout's own sources.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";
import { fileURLToPath } from "node:url";

const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));
const DEFAULT_PORT = 8080;

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * @param {{ root?: string, port?: number, base?: string }} [options] `base` is the site's path, as in "/demo/".
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serve({ root = CHECKOUT, port = 0, base = "/" } = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = posix.normalize(new URL(request.url ?? "/", "http://localhost").pathname);
      const file = path.slice(base.length) || "index.html";
      if (!path.startsWith(base) || !/^(index\.html$|www\/|pkg\/)/.test(file))
        throw new Error("not the page");
      const body = await readFile(join(root, file));
      const type = TYPES[extname(file)] ?? "application/octet-stream";
      response.writeHead(200, { "Content-Type": type, "Cache-Control": "no-cache" }).end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({
        url: `http://127.0.0.1:${address.port}${base}`,
        close: () => server.close().closeAllConnections(),
      });
    });
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [asked, root] = [process.env.PORT, process.argv[2]];
  try {
    const { url } = await (asked
      ? serve({ root, port: Number(asked) })
      : serve({ root, port: DEFAULT_PORT }).catch(() => serve({ root })));
    console.log(`rssi-locate is at ${url} (Ctrl+C stops it)`);
  } catch (error) {
    console.error(`Cannot listen on port ${asked}: ${/** @type {Error} */ (error).message}`);
    process.exitCode = 1;
  }
}
