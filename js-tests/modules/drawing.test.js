// Modules of --emit in browsers, with no bundler.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { BLANK_PAGE, bundled, serve } from "../../scripts/lib/serve.js";
import { inRoot } from "../../scripts/lib/shell.js";
import { inFolder } from "../support/cli.js";
import { testInEachBrowser } from "../support/engines.js";
import { documentOf, glbOf, SQUARE } from "../support/model-files.js";
import { MODELS, modelsAreMissing } from "../support/models.js";

const corners = (more) => JSON.stringify(SQUARE.slice(1).map((position, at) => ({ position, ...more(at) })));
const MATRICES = {
  position: "float16x3",
  id: "uint8",
  turn: { format: "snorm8x3", columns: 3 },
  pose: "mat2",
  code: "sint16x2",
};
const grid = Array.from({ length: 260 ** 2 }, (_, at) => [at % 260, Math.floor(at / 260), at % 7]);

const folder = inFolder({
  "shapes.glb": await glbOf(
    documentOf([
      {
        primitives: [0, 1, 2, 3, 5, 6].map((mode) => ({
          mode,
          POSITION: SQUARE.map((own) => own.map((number) => number + mode)),
        })),
      },
    ]),
  ),
  "large.glb": await glbOf(
    documentOf([
      {
        primitives: [
          { POSITION: grid, mode: 0 },
          {
            POSITION: [
              [0, 0, 9],
              [99, 0, 9],
              [0, 99, 9],
            ],
          },
        ],
      },
    ]),
  ),
  "matrices.json": corners((at) => ({
    id: at,
    turn: [...Array(9).keys()].map((own) => (own - at) / 9),
    pose: [1, at, 3, 4],
    code: [-at, 300],
  })),
  "builtins.csv": "x,y,z,length,fract\n0,0,0,1,2\n1,0,0,3,4\n0,1,1,5,6\n",
  "layout.json": JSON.stringify(MATRICES),
  "constant.json": corners(() => ({ level: [0.3, 0.7] })),
  "tinted.obj": "v -1 -1 0 1 0.2 0\nv 3 -1 0 1 0.2 0\nv -1 3 0 1 0.2 0\nf 1 2 3\n",
});

const FORMS = ["", "-q", "-q --align bits", "-q --compress", "--smallest"];
const real = modelsAreMissing ? [] : readdirSync(MODELS).filter((name) => !/\.(bin|md)$/.test(name));
// The splats of train-1000.ply have more attributes than a shader has inputs, unless they are a bit row.
const CASES = [
  ...["shapes.glb", "large.glb"].flatMap((input) => FORMS.map((flags) => `${input} ${flags}`)),
  ...["4", "1"].map((align) => `matrices.json --mode triangles -l layout.json --align ${align}`),
  "matrices.json --mode triangles -f id=integer,code=integer,turn=format=mat3,pose=format=mat2 --weld",
  "constant.json --mode triangles -f level=0.01:remap --align bits",
  ...real.flatMap((name) =>
    FORMS.slice(1)
      .filter((flags) => !name.startsWith("train") || /bits|smallest/.test(flags))
      .map((flags) => `${path.join(MODELS, name)} ${flags}`),
  ),
];

function emit(line, stem) {
  const { status, stderr } = folder.run(`${line.trim()} -o ${stem}.bin --emit ${stem}.js`);
  assert.equal(status, 0, stderr);
}

CASES.forEach((line, at) => emit(line, `case${at}`));
for (const stem of ["tinted", "absent", "short"]) emit("tinted.obj -q --align bits", stem);
emit("builtins.csv", "builtins");
rmSync(folder.at("absent.bin"));
writeFileSync(folder.at("short.indices.bin"), "ab");

const files = {
  "/index.html": `${BLANK_PAGE}<script type="importmap">{ "imports": { "meshoptimizer/decoder": "/decoder.js" } }</script>`,
  "/decoder.js": readFileSync(new URL(import.meta.resolve("meshoptimizer/decoder"))),
  "/page.js": await bundled(inRoot("js-tests", "modules", "page.js")),
};

testInEachBrowser(async (inBrowser, page) => {
  const server = await serve({ files, folder: folder.at("") });
  inBrowser.after(server.close);
  await page.goto(server.url);
  const outcome = (stem, call) =>
    page.evaluate(`Promise.all([import("/page.js"), import("/${stem}.js")])
        .then(([page, module]) => ${call}).then((result) => result ?? "done", (error) => error.message)`);
  for (const [at, line] of CASES.entries()) {
    await inBrowser.test(path.basename(line), async () =>
      assert.equal(await outcome(`case${at}`, `page.compare(module, "case${at}")`), "done"),
    );
  }
  await inBrowser.test("a shader can call the built-ins that columns are named after", async () => {
    const main = "void main() { gl_Position = vec4(length(vec2(fract(decode_a_length()), decode_a_fract()))); }";
    assert.equal(await outcome("builtins", `void page.link(module.glsl + "${main}")`), "done");
  });
  await inBrowser.test("load leaves the caller's bindings, and a bad file is named", async () => {
    assert.equal(await outcome("tinted", "page.checkManners(module)"), "done");
    assert.equal(
      await outcome("absent", "module.load()"),
      `Cannot load ${server.url}absent.bin: the server answered 404`,
    );
    assert.equal(
      await outcome("short", "module.load()"),
      `Cannot load ${server.url}short.indices.bin: it has 2 bytes, not 6`,
    );
  });
  const hasAdapter = await page.evaluate("Promise.resolve(navigator.gpu?.requestAdapter()).then(Boolean)");
  await inBrowser.test(
    "WebGPU draws three 16-bit indices",
    { skip: !hasAdapter && "this browser has no WebGPU adapter" },
    async () => assert.deepEqual(await outcome("tinted", "page.drawWithWebGpu(module)"), [255, 51, 0, 255]),
  );
});
