// Runs every example of the README and docs/, against the installed tarball.
import assert from "node:assert/strict";
import { copyFileSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Layout } from "vertexpack";
import { BROWSERS, launch } from "../../scripts/lib/browsers.js";
import { BLANK_PAGE, bundled, ISOLATED, serve } from "../../scripts/lib/serve.js";
import { inRoot } from "../../scripts/lib/shell.js";
import { project, succeed } from "../consumers/project.js";
import { documentOf, glbOf, SQUARE, SQUARE_INDICES } from "../support/model-files.js";
import { MODELS, modelsAreMissing, readGltf } from "../support/models.js";
import { watchedPage } from "../support/page.js";
import { BLOCKS, PAGES, withChecks } from "./examples.js";
import { walkerGlb } from "./walker.js";

const folder = project(Object.fromEntries(BLOCKS.filter(({ file }) => file).map(({ file, code }) => [file, code])));
symlinkSync(
  inRoot("node_modules", "@gltf-transform"),
  path.join(folder, "node_modules", "@gltf-transform"),
  "junction",
);
writeFileSync(path.join(folder, "walker.glb"), await walkerGlb());
const programs = BLOCKS.filter(({ language, file }) => /^[jt]s$/.test(language) && !file);

/** The README, consumer, demo and benchmark tests run these, and CI runs the tests and the linters. */
const RUN_ELSEWHERE = /^(npm (pack|install|start|test|run (lint|bench|test:windows))|npx vite)\b/;

test("no block escapes these tests", () => {
  assert.ok(programs.length > 15);
  BLOCKS.forEach(({ title, language, file }, index) => {
    if (file)
      assert.ok(
        BLOCKS.some(({ code }) => code.includes(file.replace(/\.ts$/, ".js"))),
        title,
      );
    else if (language === "text") assert.equal(BLOCKS[index - 1].language, "sh", title);
    else assert.match(language, /^(js|ts|sh)$/, title);
  });
});

test("commands work, and print what the manual shows", () => {
  BLOCKS.forEach(({ title, language, code }, index) => {
    if (language !== "sh") return;
    const commands = code.split("\n").filter((line) => line && !RUN_ELSEWHERE.test(line));
    const printed = commands.map((line) => succeed(folder, "sh", ["-c", line]).stdout).join("");
    if (BLOCKS[index + 1]?.language === "text") assert.equal(printed, BLOCKS[index + 1].code, title);
  });
});

/** Packs scenes in every way that `drawModel` must load. Gives the corners of the canvas that each one lights. */
async function packScenes() {
  const POSITION = SQUARE.map((corner) => corner.map((number) => number / 2 - 0.25));
  const [lowerLeft, lowerRight, upperLeft, upperRight] = [-0.5, 0.5].flatMap((y) => [-0.5, 0.5].map((x) => [x, y, 0]));
  const squares = { places: [lowerLeft, upperRight], primitives: [{ POSITION, indices: SQUARE_INDICES }] };
  const fan = { places: [upperLeft], primitives: [{ POSITION, mode: 6 }] };
  const point = { places: [lowerRight], primitives: [{ POSITION: [[0, 0, 0]], mode: 0 }] };
  // More than 16-bit indices reach, with the squares' rows after them.
  const grid = Array.from({ length: 260 ** 2 }, (_, at) => [
    (at % 260) / 1040 - 0.125,
    Math.floor(at / 260) / 1040 - 0.125,
    0,
  ]);
  const cloud = { places: [upperLeft], primitives: [{ POSITION: grid, mode: 0 }] };
  const scenes = {
    large: [
      [cloud, squares],
      [true, false, true, true],
    ],
    triangles: [
      [squares, fan],
      [true, false, true, true],
    ],
    mixed: [
      [squares, point],
      [true, true, false, true],
    ],
    points: [[point], [false, true, false, false]],
  };
  const cornersByStem = {};
  for (const [scene, [meshes, corners]] of Object.entries(scenes)) {
    writeFileSync(path.join(folder, "scene.glb"), await glbOf(documentOf(meshes)));
    for (const [index, flags] of [[], ["-q", "--align", "bits"], ["-q", "--compress"], ["--smallest"]].entries()) {
      succeed(folder, "npx", ["vertexpack", "scene.glb", "-o", `${scene}${index}.bin`, ...flags]);
      cornersByStem[scene + index] = corners;
    }
  }
  return cornersByStem;
}

const cornersByStem = await packScenes();

const REAL_MODELS = ["Fox.glb", "Lantern.glb", "CesiumMilkTruck.glb", "pirate.obj"];

/** Without their images, which are absent. */
async function copyRealModel(name) {
  if (name.endsWith(".obj")) return copyFileSync(path.join(MODELS, name), path.join(folder, name));
  const document = await readGltf(path.join(MODELS, name.replace(".glb", ".gltf")));
  for (const texture of document.getRoot().listTextures()) texture.dispose();
  writeFileSync(path.join(folder, name), await glbOf(document));
}

if (!modelsAreMissing) {
  for (const name of REAL_MODELS) await copyRealModel(name);
  const { code } = BLOCKS.find((block) => block.code.includes("node strip.mjs"));
  succeed(folder, "sh", ["-ec", code.replaceAll("walker", "Fox")]);
}

test("a stripped glTF has no geometry left", async () => {
  const [primitive] = (await readGltf(path.join(folder, "walker.rest.glb"))).getRoot().listMeshes()[0].listPrimitives();
  assert.deepEqual(
    [primitive.getIndices(), primitive.listAttributes().map((own) => own.getCount())],
    [null, [3, 3, 3]],
  );
});

for (const name of BROWSERS) {
  test(`programs run in ${name}`, async (inBrowser) => {
    const bundle = (file, alias) =>
      bundled(path.join(folder, file), { nodePaths: [inRoot("node_modules")], external: ["node:*"], alias });
    const files = { "/index.html": BLANK_PAGE, "/page.js": await bundled(inRoot("js-tests", "docs", "page.js")) };
    for (const { file } of BLOCKS) if (file.endsWith(".js")) files[`/${file}`] = await bundle(file);
    const [server, browser] = [await serve({ files, folder, headers: ISOLATED }), await launch(name)];
    inBrowser.after(() => browser.close().finally(server.close));
    const { page, complaints } = await watchedPage(browser);
    const runScript = async (source, alias) => {
      writeFileSync(path.join(folder, "script.js"), source);
      files["/script.js"] = await bundle("script.js", alias);
      await page.goto(server.url);
      await page.evaluate('import("/script.js").then(() => {})');
    };
    const helper = (file) => JSON.stringify(inRoot("js-tests", "docs", file));
    for (const [three, revision] of Object.entries({ "three-0.187": "187", three: "188" })) {
      const imports = `import * as scenes from ${helper("shrunk-scenes.js")};\nimport { shrink } from "./shrink.js";`;
      await inBrowser.test(`shrunk scenes look the same in three.js 0.${revision}`, () =>
        runScript(`${imports} await scenes.checkScenes(shrink, "${revision}");`, { three }),
      );
      await inBrowser.test(`so do real models in 0.${revision}`, { skip: modelsAreMissing }, () =>
        runScript(`${imports} await scenes.checkFiles(shrink, ${JSON.stringify(REAL_MODELS)});`, { three }),
      );
    }
    await inBrowser.test("a model's parts are drawn in their places, compressed or not", () =>
      runScript(`import { checkPlaces } from ${helper("placed-parts.js")};
        import { drawModel } from "./draw-model.js";
        await checkPlaces(drawModel, ${JSON.stringify(cornersByStem)});`),
    );
    for (const [stem, skip] of Object.entries({ walker: false, Fox: modelsAreMissing })) {
      await inBrowser.test(`the ${stem} moves as three.js moves it`, { skip }, () =>
        runScript(`import { compare } from ${helper("animated-model.js")};
          import { loadAnimated } from "./animated.js";
          await compare(loadAnimated, "${stem}");`),
      );
    }
    await inBrowser.test("high and low parts hold a centimetre all over the map", async () => {
      await runScript(`import { checkCentimetres } from ${helper("whole-earth.js")};
        import { VertexArray } from "vertexpack";
        import * as globe from "./globe.js";
        document.body.append(document.createElement("canvas"));
        checkCentimetres(VertexArray, globe, await import("./gl.js"));`);
      // Firefox remarks on reading a buffer without a fence.
      complaints.length = 0;
    });
    for (const [index, { title, language, code }] of programs.entries()) {
      const skip = name === "firefox" && code.includes("navigator.gpu") && "Firefox has no software WebGPU device";
      await inBrowser.test(title, { skip }, async () => {
        const { checked, claims } = withChecks(code);
        writeFileSync(path.join(folder, `example.${language}`), checked);
        files[`/${index}.js`] = await bundle(`example.${language}`);
        await page.goto(server.url);
        const args = JSON.stringify([`/${index}.js`, code, claims]);
        await page.evaluate(`import("/page.js").then(({ run }) => run(...${args}))`);
        assert.deepEqual(complaints.splice(0), []);
      });
    }
  });
}

const textOf = (page) => PAGES.find(({ name }) => name === page).text;

test("the largest errors in the table of formats are tight", () => {
  const rows = [...textOf("docs/formats.md").matchAll(/^\| `(\w+(?:-10-10(?:-2)?)?)` \|.*\| (0\.\d+) \|$/gm)];
  assert.equal(rows.length, 8);
  const data = Float64Array.from({ length: 300_000 }, (_, at) => (at * Math.SQRT2) % 1);
  for (const [, format, stated] of rows) {
    const { value } = new Layout({ value: format }).measure({ value: { data, size: format.includes("-") ? 3 : 1 } });
    assert.ok(value <= stated && value > stated * 0.98, `${format}: ${value}`);
  }
});

test("every error code is explained, and every link leads somewhere", () => {
  const codes = readFileSync(inRoot("pkg-template", "error.ts"), "utf8").match(/(?<=^ {2}\| ")[A-Z_]+/gm);
  assert.deepEqual(
    textOf("docs/errors.md")
      .match(/(?<=^\| `)[A-Z_]+/gm)
      .sort(),
    codes.sort(),
  );
  for (const { name, text } of PAGES) {
    for (const [, file, anchor] of text.matchAll(/(?:\]\(|src=")([\w./-]*)(?:#([\w-]+))?[)"]/g)) {
      const target = file ? path.posix.join(path.dirname(name), file) : name;
      assert.ok(existsSync(inRoot(target)), `${name} links to ${target}`);
      if (anchor) assert.match(textOf(target), new RegExp(`^#+ ${anchor.replaceAll("-", "\\.? ")}$`, "im"));
    }
  }
});
