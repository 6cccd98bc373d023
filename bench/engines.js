// Runs the races and the start-up measurement in a browser or in Node.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { launch } from "../scripts/lib/browsers.js";
import { BLANK_PAGE, bundled, ISOLATED, serve } from "../scripts/lib/serve.js";
import { inRoot, ROOT } from "../scripts/lib/shell.js";
import { minifiedEntry } from "../scripts/lib/sizes.js";

/** Runs where it is sent, so it may use nothing from this file. */
async function importAndPack(url) {
  const start = performance.now();
  const { Layout } = await import(url);
  const bytes = new Layout({ position: "float32x3", normal: "snorm8x3" }).pack([
    { position: [1, 2, 3], normal: [1, 0, 0] },
  ]);
  const elapsed = performance.now() - start;
  if (new Int8Array(bytes)[12] !== 127) throw new Error("The first pack is wrong.");
  return elapsed;
}

/** The races, on the release that is built in `folder`. */
const racesOn = (folder) =>
  bundled(inRoot("bench", "index.js"), {
    alias: { vertexpack: path.join(folder, "pkg", "index.js") },
    external: ["node:*"],
    // An earlier release lacks later classes, and sits those races out.
    logOverride: { "import-is-undefined": "silent" },
  });

/** `releases` has the folder of each commit to race. */
export async function openNode(releases) {
  const releaseUrls = {};
  for (const [commit, folder] of Object.entries(releases)) {
    const file = inRoot("build", `races-${path.basename(folder)}.js`);
    writeFileSync(file, await racesOn(folder));
    releaseUrls[commit] = pathToFileURL(file).href;
  }
  const script = `console.log(await (${importAndPack})("vertexpack"))`;
  return {
    ...(await import("./index.js")),
    releaseUrls,
    version: `Node ${process.version}`,
    startUp: () => Number(execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT })),
    close() {},
  };
}

export async function openBrowser(name, releases) {
  const files = { "/index.html": BLANK_PAGE, "/bench.js": await bundled(inRoot("bench", "index.js")) };
  const releaseUrls = {};
  for (const [commit, folder] of Object.entries(releases)) {
    releaseUrls[commit] = `/${path.basename(folder)}.js`;
    files[releaseUrls[commit]] = await racesOn(folder);
  }
  const server = await serve({ files, headers: ISOLATED });
  const browser = await launch(name);
  const page = await browser.newPage();
  await page.goto(server.url);
  const call =
    (method) =>
    (...args) =>
      page.evaluate(`import("/bench.js").then((bench) => bench.${method}(...${JSON.stringify(args)}))`);
  const entry = await minifiedEntry();
  return {
    titles: call("titles"),
    run: call("run"),
    releaseUrls,
    version: await browser.version(),
    async startUp() {
      // A context of its own has no compiled code to reuse, and a blob keeps the network out.
      const context = await browser.createBrowserContext();
      const fresh = await context.newPage();
      await fresh.goto(server.url);
      const url = await fresh.evaluate(
        (text) => URL.createObjectURL(new Blob([text], { type: "text/javascript" })),
        entry,
      );
      await new Promise((resolve) => setTimeout(resolve, 1000));
      return fresh.evaluate(importAndPack, url).finally(() => context.close());
    },
    close: () => browser.close().finally(server.close),
  };
}
