// A loopback server for the browser tests and the benchmark.
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { build } from "esbuild";

const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".wasm": "application/wasm",
};

/** These unlock SharedArrayBuffer and a fine timer. */
export const ISOLATED = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export const BLANK_PAGE = '<!doctype html><link rel="icon" href="data:,"><title>vertexpack</title>';

/** Serves `files` (contents by path), then what is in `folder`. */
export async function serve({ files = {}, folder, headers = {} }) {
  const server = createServer((request, response) => {
    const route = new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    const file = folder && path.join(folder, route);
    const body = files[route] ?? (file && existsSync(file) && statSync(file).isFile() ? readFileSync(file) : undefined);
    const status = body !== undefined ? 200 : route === "/favicon.ico" ? 204 : 404;
    response.writeHead(status, {
      "Content-Type": TYPES[path.extname(route)] ?? "application/octet-stream",
      ...headers,
    });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/** A module and its imports as one script. `sideEffects: false` holds for the package, not for these. */
export async function bundled(entry, options = {}) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    format: "esm",
    write: false,
    ignoreAnnotations: true,
    ...options,
  });
  return outputFiles[0].text;
}
