// Serves and builds the manual as pages beside the demo, under manual/.
import { readdirSync, readFileSync } from "node:fs";
import { marked } from "marked";
import type { Plugin } from "vite";

const ROOT = new URL("..", import.meta.url);

const STYLE = `:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  body { max-width: 60rem; margin: auto; padding: 1rem }
  pre, table { display: block; overflow-x: auto } pre { padding: 0.8rem; background: #8882 } img { max-width: 100% }
  table { border-collapse: collapse } th, td { padding: 0.3rem 0.6rem; border: 1px solid #8884; text-align: left }`;

const anchorOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/<.*?>|[^\w -]/g, "")
    .replaceAll(" ", "-");

function pageOf(markdown: string): string {
  const body = marked(markdown, { async: false })
    .replace(/(href="[\w./-]+)\.md\b/g, "$1.html")
    .replace(/<h(\d)>(.*?)(?=<\/h)/g, (_, level, text: string) => `<h${level} id="${anchorOf(text)}">${text}`);
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
    <title>vertexpack: the manual</title><link rel="icon" href="data:,"><style>${STYLE}</style>${body}`;
}

/** What makes each file, by its path in the site. */
function files(): Map<string, () => string | Buffer> {
  const docs = readdirSync(new URL("docs", ROOT)).map((name) => `docs/${name}`);
  return new Map(
    ["README.md", "CHANGELOG.md", "bench/README.md", ...docs].map((name) => {
      const read = (): Buffer => readFileSync(new URL(name, ROOT));
      return [`manual/${name.replace(/md$/, "html")}`, name.endsWith(".md") ? () => pageOf(String(read())) : read];
    }),
  );
}

export const manual = (): Plugin => ({
  name: "manual",
  configureServer(server) {
    server.middlewares.use(({ url = "" }, response, next) => {
      const make = url.startsWith("/manual/") && files().get(url.slice(1));
      if (!make) return next();
      response.setHeader("Content-Type", url.endsWith(".png") ? "image/png" : "text/html").end(make());
    });
  },
  generateBundle() {
    for (const [fileName, make] of files()) this.emitFile({ type: "asset", fileName, source: make() });
  },
});
