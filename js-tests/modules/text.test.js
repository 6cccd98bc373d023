// The text of a module of --emit: its types, its size, its names, and when it is written.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { Layout } from "vertexpack";
import { bundled } from "../../scripts/lib/serve.js";
import { inRoot, npmTool } from "../../scripts/lib/shell.js";
import { converted, expectRefusal, inFolder, input } from "../support/cli.js";
import { documentOf, glbOf, litBunnyGlb, objOf, SQUARE } from "../support/model-files.js";

const SQUARE_FILE = { "in.obj": objOf(SQUARE, [[0, 1, 2, 3]]) };
const importFrom = (folder, name) => import(pathToFileURL(folder.at(name)));

test("it exports what the layout and the mesh file say, and is the same on every run", async () => {
  const [{ folder, layout, mesh }, again] = [1, 2].map(() => converted(SQUARE_FILE, "-q --align bits --emit out.mjs"));
  const { load, fetchBytes, ...values } = await importFrom(folder, "out.mjs");
  const { parts, bounds, vertexCount, indexCount } = mesh;
  const shaders = { glsl: layout.glsl({ decode: "constants" }), wgsl: layout.wgsl(), vertexLayout: layout.toWebGPU() };
  assert.deepEqual(values, {
    ...shaders,
    parts,
    bounds,
    vertexCount,
    indexCount,
    stride: layout.stride,
    origin: [0, 0, 0],
  });
  assert.deepEqual([typeof load, typeof fetchBytes], ["function", "function"]);
  for (const name of ["out.mjs", "out.d.mts"]) assert.deepEqual(folder.read(name), again.folder.read(name));
});

test("a layout that WebGPU cannot read has no wgsl, and JSON is one part", async () => {
  const { folder } = converted(
    { "in.json": '[{ "position": [1, 2, 3] }]' },
    "-l position=uint8x3 --align 1 --mode points --emit out.mjs",
  );
  const module = await importFrom(folder, "out.mjs");
  assert.deepEqual(
    ["wgsl" in module, module.parts.length, module.bounds],
    [false, 1, { min: [1, 2, 3], max: [1, 2, 3] }],
  );
});

test("names from the model are data, and those of attributes become ones that a shader can use", async () => {
  const name = "a\"b'c`${d}*/ </script><!--\\\n\u2028";
  const { folder } = converted(
    { "in.glb": await glbOf(documentOf([{ name, primitives: [{ POSITION: SQUARE, material: name }] }])) },
    "--emit out.mjs",
  );
  const [part] = (await importFrom(folder, "out.mjs")).parts;
  assert.deepEqual(
    [part.name, part.material, /<\/script|<!--|d\}\*\//.test(folder.read("out.mjs"))],
    [name, name, false],
  );
  const table = converted({ "in.csv": "x,y,Height (m),float,`*/\n1,2,3,4,5\n" }, "--emit out.mjs");
  assert.deepEqual(
    (await importFrom(table.folder, "out.mjs")).glsl.match(/decode_\w+/g),
    ["position", "Height_m", "a_float", "value"].map((own) => `decode_${own}`),
  );
  assert.equal(Layout.fromJSON(`${table.folder.read("out.layout.json")}`).attributes[1].name, "Height (m)");
});

test("a name that GLSL, WGSL or a decoder has taken is renamed, and the report says so", async () => {
  const cases = { type: "--target webgpu", length: "", id: "", sign: "--fit normal=0.002:direction" };
  for (const [name, flags] of Object.entries(cases)) {
    const { folder, stdout } = converted(input(`${name}.csv`), `--emit out.mjs ${flags}`);
    const { glsl, wgsl } = await importFrom(folder, "out.mjs");
    assert.match(stdout, new RegExp(`In the module.*${name}`));
    if (name === "type") assert.doesNotMatch(wgsl, /\btype:/);
    else if (name === "id") assert.match(glsl, /decode_id\(\)[^]*decode_id2\(\)/);
    else assert.doesNotMatch(glsl, new RegExp(` in .* ${name};`));
  }
});

test("in Node, sources give it the bytes", async () => {
  for (const flags of ["", "--compress", "--smallest"]) {
    const { folder, vertices, indices } = converted(SQUARE_FILE, `--emit out.mjs ${flags}`);
    symlinkSync(inRoot("node_modules"), folder.at("node_modules"), "junction");
    const { fetchBytes } = await importFrom(folder, "out.mjs");
    const sources = {
      vertices: folder.read("out.bin"),
      indices: Uint8Array.from(folder.read("out.indices.bin")).buffer,
    };
    assert.deepEqual(await fetchBytes(sources), { vertices, indices });
    await assert.rejects(
      fetchBytes({ ...sources, vertices: new Uint8Array(3) }),
      /Cannot load the given bytes: it has 3/,
    );
  }
});

test("a padded x3 is bound with size 4, and one with a neighbour in its padding is not", () => {
  const files = { "in.json": '[{ "a": [1, 2, 3], "b": [1, 2, 3] }]' };
  const sizes = (flags) =>
    `${converted(files, `-l a=uint8x3,b=uint8x3 --mode points --emit out.js ${flags}`).folder.read("out.js")}`.match(
      /(?<=Pointer\()\d, \d/g,
    );
  assert.deepEqual(
    [sizes(""), sizes("--align 1")],
    [
      ["0, 4", "1, 4"],
      ["0, 3", "1, 3"],
    ],
  );
});

test("it finds its files from its own folder", () => {
  const folder = inFolder({ ...SQUARE_FILE, "src/keep": "", "data/keep": "" });
  folder.run("in.obj -o data/m#1.bin --emit src/m.js");
  assert.match(`${folder.read("src/m.js")}`, /new URL\("\.\.\/data\/m%231\.bin\?no-inline", import\.meta\.url\)/);
});

test("it is written with the other files or not at all", () => {
  expectRefusal(SQUARE_FILE, "--emit absent/out.js", /absent\/out\.js: no such file or folder/);
  expectRefusal(SQUARE_FILE, "--emit out.txt", /ends in \.js, \.mjs or \.ts/, 2);
  expectRefusal({ "in.js": SQUARE_FILE["in.obj"] }, "--emit in.js", /would overwrite an input/, 2);
});

test("inputs that need more than 16 locations are refused, and a bit row settles it", () => {
  expectRefusal(input("splats.ply"), "--emit out.js", /58 locations.*--align bits/);
  converted(input("splats.ply"), "--emit out.js --align bits");
});

test("glsl, load and parts take 2 kB or less, or 2.6 kB for a scene, and what is unused shakes out", async (context) => {
  const folder = inFolder({
    "in.glb": await litBunnyGlb(),
    "scene.glb": await litBunnyGlb([
      [1, 2, 3],
      [-4, 0, 0.5],
    ]),
    "placed.js": 'export { glsl, load, parts } from "./scene.js";',
    "used.js": 'export { glsl, load, parts } from "./out.js";',
    "unused.js": 'import "./small.js"; export { stride } from "./small.js";',
  });
  folder.run("in.glb -o out.bin -q --align bits --emit out.js");
  folder.run("in.glb -o small.bin --smallest --emit small.js");
  const minified = (name) => bundled(folder.at(name), { minify: true, external: ["meshoptimizer/*"] });
  folder.run("scene.glb -o scene.bin -q --align bits --emit scene.js");
  for (const [name, most] of Object.entries({ "used.js": 2000, "placed.js": 2600 })) {
    const { length } = gzipSync(await minified(name));
    context.diagnostic(`${name}: ${length} bytes`);
    assert.ok(length <= most, `${name}: ${length} bytes`);
  }
  assert.match(await minified("unused.js"), /^var \w+=8;export\{\w+ as stride\};\n$/);
});

test("both forms pass tsc --strict, and fit WebGPU's types", () => {
  const modules = {
    "a.ts": "-q --compress",
    "b.ts": "--align bits",
    "c.js": "--smallest",
    "d.mjs": "--align bits",
    "f.ts": "--smallest",
  };
  const use = (name) => `import * as ${name[0]} from "./${name.replace(".ts", ".js")}";
    (await ${name[0]}.load(gl, { vertices: new Uint8Array(), indices: "url" })).draw(${name[0]}.parts[0]);
    device.queue.writeBuffer(buffer, 0, (await ${name[0]}.fetchBytes()).indices.buffer);
    layouts.push(${name[0]}.vertexLayout);
    gl.uniformMatrix4fv(null, false, ${name[0]}.parts[0].matrices[0].concat(${name[0]}.bounds.min));
    // @ts-expect-error -- it takes a context
    ${name[0]}.load("gl");`;
  const folder = inFolder({
    ...SQUARE_FILE,
    "scene.gltf": input("node-scales.gltf")["node-scales.gltf"],
    "points.csv": "a,b\n1,2\n",
    "package.json": '{ "type": "module" }',
    "main.ts": `declare const gl: WebGL2RenderingContext, device: GPUDevice, buffer: GPUBuffer, layouts: GPUVertexBufferLayout[];
      ${Object.keys(modules).map(use).join("\n")}`,
  });
  symlinkSync(inRoot("node_modules"), folder.at("node_modules"), "junction");
  for (const [name, flags] of Object.entries(modules))
    folder.run(`in.obj -o ${name[0]}.bin ${flags} --target webgpu --emit ${name}`);
  folder.run("points.csv -o e.bin --emit e.ts");
  folder.run("in.obj -o g.bin --emit g.ts scene.gltf");
  const options = ["--strict", "--noEmit", "--noUnusedLocals", "--module", "nodenext", "--types", "@webgpu/types"];
  const { status, stdout } = spawnSync(...npmTool("tsc", ...options, "main.ts", "e.ts", "g.ts"), {
    cwd: folder.at(""),
    encoding: "utf8",
  });
  assert.deepEqual([status, stdout], [0, ""]);
});
