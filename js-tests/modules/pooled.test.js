// Real models, packed in separate runs with unlike flags, share one pool and look as they do in three.js.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { BLANK_PAGE, bundled, serve } from "../../scripts/lib/serve.js";
import { inRoot } from "../../scripts/lib/shell.js";
import { inFolder } from "../support/cli.js";
import { testInEachBrowser } from "../support/engines.js";
import { glbOf } from "../support/model-files.js";
import { MODELS, modelsAreMissing, readGltf } from "../support/models.js";

const CASES = {
  fox: { file: "Fox.gltf", flags: [] },
  lantern: { file: "Lantern.gltf", flags: ["--smallest"] },
  truck: { file: "CesiumMilkTruck.gltf", flags: ["-q", "--align", "bits"] },
  mirrored: { file: "CesiumMilkTruck.gltf", flags: ["-q", "--compress"], scale: [-1, 1, 1] },
};

async function pack(served, stem, { file, flags, scale }) {
  const document = await readGltf(path.join(MODELS, file));
  for (const texture of document.getRoot().listTextures()) texture.dispose();
  if (scale) for (const node of document.getRoot().listScenes()[0].listChildren()) node.setScale(scale);
  writeFileSync(served.at(`${stem}.glb`), await glbOf(document));
  const { status, stderr } = served.run([`${stem}.glb`, ...flags, "-o", `${stem}.bin`]);
  assert.equal(status, 0, stderr);
}

if (modelsAreMissing) test("real models in a pool", { skip: modelsAreMissing });
else {
  const served = inFolder();
  for (const [stem, each] of Object.entries(CASES)) await pack(served, stem, each);
  const script = await bundled(inRoot("js-tests", "modules", "pooled-page.js"));
  testInEachBrowser(async (inBrowser, page) => {
    const server = await serve({ files: { "/index.html": BLANK_PAGE, "/page.js": script }, folder: served.at("") });
    inBrowser.after(server.close);
    await page.goto(server.url);
    const stems = JSON.stringify(Object.keys(CASES));
    const { covered, different } = await page.evaluate(`import("/page.js").then(({ compare }) => compare(${stems}))`);
    assert.ok(covered > 3000 && different < covered / 100, `${different} of ${covered} pixels differ`);
  });
}
