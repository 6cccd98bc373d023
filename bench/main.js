import "../js-tests/support/memory.js";
import os from "node:os";
import { parseArgs } from "node:util";
import { modelsAreMissing } from "../js-tests/support/models.js";
import { BROWSERS } from "../scripts/lib/browsers.js";
import { builtRelease } from "../scripts/lib/releases.js";
import { sizesText } from "../scripts/lib/sizes.js";
import { largeFileFigures, MODEL_FIGURES } from "./command-line.js";
import { openBrowser, openNode } from "./engines.js";
import { SIZE_FIGURES } from "./model-sizes.js";
import { PAGE_FIGURES } from "./pages.js";
import { readerFigures } from "./readers.js";
import { LEGEND, raceText, timeText } from "./report.js";
import { summarise } from "./timing.js";

const { values } = parseArgs({
  options: {
    engine: { type: "string", multiple: true, default: [...BROWSERS, "node"] },
    only: { type: "string", default: "" },
    against: { type: "string", multiple: true, default: [] },
    smoke: { type: "boolean", default: false },
  },
});
const releases = Object.fromEntries(values.against.map((commit) => [commit, builtRelease(commit)]));
const isWanted = (title) => new RegExp(values.only).test(title);

async function measure(engine) {
  console.log(`\n${engine.version}`);
  if (isWanted("import to first pack")) {
    const samples = [];
    while (samples.length < (values.smoke ? 1 : 9)) samples.push(await engine.startUp());
    console.log(`${"import to first pack".padEnd(42)}${timeText(summarise(samples))}`);
  }
  const memory = new Set();
  for (const title of (await engine.titles(values.smoke)).filter(isWanted)) {
    const { times, wasmBytes } = await engine.run(title, values.smoke, engine.releaseUrls);
    console.log(raceText(title, times));
    memory.add(`${(wasmBytes / 2 ** 20).toFixed(2)} MiB`);
    if (title.startsWith("growth"))
      console.log(`${"WASM memory after each race so far".padEnd(42)}${[...memory].join(", ")}`);
  }
}

console.log(`${os.cpus().length} × ${os.cpus()[0].model}\n${await sizesText()}\n${LEGEND}`);
if (values.engine.includes("node")) {
  if (modelsAreMissing) console.log(`The figures of real models are ${modelsAreMissing}`);
  const ofModels = modelsAreMissing ? {} : { ...SIZE_FIGURES, ...MODEL_FIGURES, ...PAGE_FIGURES };
  const ofFiles = { ...largeFileFigures(values.smoke), ...readerFigures(values.smoke, releases) };
  for (const [title, figure] of Object.entries({ ...ofModels, ...ofFiles })) {
    if (isWanted(title)) console.log(`${title.padEnd(42)}${await figure()}`);
  }
}
for (const name of values.engine) {
  const engine = name === "node" ? await openNode(releases) : await openBrowser(name, releases);
  await measure(engine).finally(engine.close);
}
