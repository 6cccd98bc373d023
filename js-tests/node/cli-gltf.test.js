// What a glTF file's nodes, accessors and extensions mean, and what is wrong with a broken one.
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { near, ok, same } from "../support/assert.js";
import { CLI, converted, expectRefusal, inFolder, input } from "../support/cli.js";
import { cornersOf } from "../support/packed-files.js";

const scaledBy = (scale, x = 0) => [scale, 0, 0, 0, 0, scale, 0, 0, 0, 0, scale, 0, x, 0, 0, 1];

function changed(change, name = "quantised-uv.gltf") {
  const json = JSON.parse(input(name)[name]);
  change(json, json.meshes[0].primitives[0]);
  return { "in.gltf": JSON.stringify(json) };
}

const matricesOf = (files) => converted(files, "--origin 0,0,0").mesh.parts.flatMap(({ matrices }) => matrices);

test("a skinned mesh has one identity matrix, beside those of nodes with no skin", () => {
  same(matricesOf(input("skinned-node.gltf")), [scaledBy(1)]);
  const more = ({ nodes, scenes }) =>
    scenes[0].nodes.push(nodes.push(nodes[0]) - 1, nodes.push({ mesh: 0, scale: [2, 2, 2] }) - 1);
  same(matricesOf(changed(more, "skinned-node.gltf")), [scaledBy(1), scaledBy(2)]);
});

test("a hidden node adds no matrix, nor do those below it", () => {
  const hidden = { extensions: { KHR_node_visibility: { visible: false } } };
  const files = changed(
    (json) => (json.nodes = [{ mesh: 0, children: [1] }, { mesh: 0, children: [2], ...hidden }, { mesh: 0 }]),
  );
  same(matricesOf(files), [scaledBy(1)]);
});

test("a matrix keeps its shear, and a scale of 0", () => {
  for (const matrix of [scaledBy(1).with(4, 0.5), scaledBy(1).with(0, 0)])
    same(matricesOf(changed((json) => (json.nodes[0].matrix = matrix))), [matrix]);
});

test("a chain of 20,000 nodes is read", () => {
  const links = Array.from({ length: 20_000 }, (_, at) => ({ children: [at + 1], translation: [1, 0, 0] }));
  same(matricesOf(changed((json) => (json.nodes = [...links, { mesh: 0 }]))), [scaledBy(1, 20_000)]);
});

test("a node is drawn once under each parent, within the limit", () => {
  const moved = (x) => ({ children: [0], translation: [x, 0, 0] });
  const twice = changed((json) =>
    Object.assign(json, { nodes: [{ mesh: 0 }, moved(1), moved(2)], scenes: [{ nodes: [1, 2] }] }),
  );
  same(matricesOf(twice), [scaledBy(1, 1), scaledBy(1, 2)]);
  const doubling = (end) => (json) => {
    const pairs = Array.from({ length: 200 }, (_, at) => ({ children: [2, 3].map((step) => (at & ~1) + step) }));
    json.nodes = [...pairs, end, end, { mesh: 0 }];
    json.scenes[0].nodes.push(202);
  };
  expectRefusal(changed(doubling({ mesh: 0 })), "", /pass the limit of 2000000/);
  same(matricesOf(changed(doubling({}))), [scaledBy(1)]);
});

test("an unknown extension or key is listed, wherever it stands", () => {
  const { stdout } = converted(
    changed((json, primitive) => {
      Object.entries({ file: json, node: json.nodes[0], mesh: json.meshes[0], primitive }).forEach(([name, holder]) =>
        Object.assign(holder, { extensions: { [`ACME_${name}`]: {} } }),
      );
      primitive.outline = [1];
    }),
  );
  ok(stdout.includes("Not packed: outline, ACME_primitive, ACME_mesh, ACME_node, ACME_file\n"), stdout);
});

test("too many nodes times primitives are refused, in little memory and time", () => {
  const folder = inFolder(
    changed((json, primitive) => {
      json.meshes[0].primitives = Array(20_000).fill(primitive);
      json.nodes = Array(20_000).fill({ mesh: 0 });
      json.scenes[0].nodes = [...json.nodes.keys()];
    }),
  );
  const args = ["--max-old-space-size=256", CLI, folder.at("in.gltf"), "-o", folder.at("out.bin")];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", timeout: 60_000 });
  ok(status === 1 && stderr.includes("pass the limit of 2000000"), stderr);
});

test("the transform of integer UVs is applied if all textures have it, and is listed otherwise", () => {
  const applied = converted(input("quantised-uv.gltf"));
  same([applied.columns.uv, applied.stdout.includes("Not packed")], [[0, 0, 1, 0, 0, 1], false]);
  const turned = changed(({ materials: [{ pbrMetallicRoughness: own }] }) =>
    Object.assign(own.baseColorTexture.extensions.KHR_texture_transform, { rotation: Math.PI / 2, offset: [2, 3] }),
  );
  near(converted(turned).columns.uv, [2, 3, 2, 2, 3, 3], 1e-6);
  const listed = converted(changed((json) => (json.materials[0].normalTexture = { index: 0 })));
  ok(Math.max(...listed.columns.uv) < 0.07 && listed.stdout.includes("Not packed: texture transforms"), listed.stdout);
});

test("a sparse accessor with an offset, shared accessors, a custom attribute and a part with no colour", () => {
  same(converted(input("sparse-offset.gltf")).columns.position, [0, 0, 0, 5, 6, 7, 0, 1, 0]);
  const shared = converted(input("shared-accessor.gltf"));
  same([shared.mesh.vertexCount, shared.mesh.indexCount, Math.max(...shared.indices)], [4, 6, 3]);
  ok(
    converted(input("feature-id.gltf")).layout.glsl({ decode: "constants" }).includes(" decode_FEATURE_ID_0()"),
    "decoder",
  );
  const coloured = converted(input("one-part-coloured.gltf"));
  same(cornersOf(coloured, coloured.mesh.parts[1], "color").flat(), Array(9).fill(1));
});

test("points that share their rows need no indices", () => {
  const { mesh } = converted(changed((json, own) => (json.meshes[0].primitives = Array(2).fill({ ...own, mode: 0 }))));
  same(
    [mesh.vertexCount, mesh.indexCount, mesh.parts.map(({ first, count }) => [first, count])],
    [
      3,
      0,
      [
        [0, 3],
        [0, 3],
      ],
    ],
  );
});

test("a required extension is refused by name, unless it leaves geometry alone", () => {
  const requiring = (name, holder) =>
    changed((json, primitive) => {
      json.extensionsRequired.push(name);
      Object.assign({ primitive, material: json.materials[0] }[holder] ?? {}, { extensions: { [name]: {} } });
    });
  expectRefusal(requiring("ACME_folding", "primitive"), "", /needs the extension ACME_folding/);
  for (const files of [
    requiring("ACME_glow", "material"),
    requiring("KHR_texture_basisu"),
    requiring("KHR_technique_webgl"),
  ])
    same(converted(files).mesh.vertexCount, 3);
});

test("default morph weights are applied, and nodes with other weights or skins get parts of their own", () => {
  same(converted(input("morph-default.gltf")).columns.position.slice(6), [0, 3, 0]);
  same(converted(input("morph-default.gltf"), "--morph all").columns.position.slice(6), [0, 1, 0]);
  const applied = converted(input("two-weights.gltf"));
  same(
    applied.mesh.parts.map((part) => cornersOf(applied, part)[1][0]),
    [1.25, 2],
  );
  const { mesh } = converted(input("two-weights.gltf"), "--morph all");
  same([mesh.vertexCount, mesh.parts.map(({ morphs }) => morphs[0].weight)], [3, [0.25, 1]]);
  same(
    converted(input("two-skins.gltf")).mesh.parts.map(({ gltf }) => gltf.nodes),
    [[0], [1]],
  );
});

test("a mesh that only its skin brings to size has no bounds", () => {
  const { mesh } = converted(input("skin-gltfpack.glb"));
  same([mesh.bounds, mesh.parts[0].bounds], [undefined, undefined]);
});

test("padded matrices, a variant's transform, a name of Object's, and Draco that dropped a triangle", () => {
  same(converted(input("mat2-bytes.gltf")).columns._M, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  near(Math.max(...converted(input("variants.gltf")).columns.uv), 1, 1e-5);
  same(Object.keys(converted(input("constructor.gltf"), "--morph all -q").columns), [
    "position",
    "constructor",
    "position_morph0",
  ]);
  same(converted(input("draco-large-degenerate.gltf")).mesh.indexCount, 1_058_400);
});

test("for WebGPU, fans and loops become lists", () => {
  const { mesh, indices } = converted(input("fan-loop.gltf"), "--target webgpu");
  same(
    [mesh.parts.map(({ mode }) => mode), indices],
    [
      [4, 1],
      [0, 1, 2, 0, 2, 3, 0, 1, 1, 2, 2, 3, 3, 0],
    ],
  );
});

test("a broken field is named, and the file is not called cut off", () => {
  expectRefusal(input("node-cycle.gltf"), "", /node 1 is its own descendant/);
  for (const [change, message] of [
    [(_, own) => (own.mode = 9), /meshes\[0\]\.primitives\[0\]\.mode is 9, but must be one of 0, /],
    [(_, own) => delete own.attributes, /primitives\[0\]\.attributes is missing/],
    [
      (json) => (json.nodes[0].matrix = [1, 2, 3]),
      /nodes\[0\]\.matrix is \[1,2,3\], but must be 16 finite numbers\.\n/,
    ],
    [(json) => (json.nodes[0].mesh = 4), /nodes\[0\]\.mesh is 4, but must be the index of one of the 1 meshes/],
    [
      (json) => (json.bufferViews[0].byteLength = 400),
      /bufferViews\[0\] claims more than the 48 bytes of its buffer\.\n/,
    ],
  ])
    expectRefusal(changed(change), "", message);
  expectRefusal({ "in.gltf": '{ "asset": { "version": "2.0", } }' }, "", /line 1: .*trailing comma\. Remove it\.\n/);
});

test("no missing or mistyped field gives a message of the engine's", async () => {
  const { openModel, jobOf } = await import("../../pkg/cli/convert.js");
  const pathsIn = (value) =>
    Object.entries(typeof value === "object" ? value : {}).flatMap(([key, own]) => [
      [key],
      ...pathsIn(own).map((rest) => [key, ...rest]),
    ]);
  let refusals = 0;
  for (const name of ["quantised-uv.gltf", "sparse-offset.gltf", "skin-and-prop.gltf", "shared-accessor.gltf"]) {
    for (const path of pathsIn(JSON.parse(input(name)[name]))) {
      for (const junk of [undefined, null, -1, 0.5, 99, "text", [], {}, [null]]) {
        const set = (json) => (path.slice(0, -1).reduce((holder, key) => holder[key], json)[path.at(-1)] = junk);
        const file = {
          name,
          kind: "gltf",
          bytes: Buffer.from(changed(set, name)["in.gltf"]),
          openBeside: () => new Uint8Array(),
        };
        await openModel([file], jobOf({}), () => {}).catch(({ message }) => {
          refusals++;
          ok(
            !/Cannot |is not (a function|iterable)|undefined|call stack|Invalid|cannot be read/.test(message),
            `${path} = ${junk}: ${message}`,
          );
        });
      }
    }
  }
  ok(refusals > 1000, `${refusals} refusals`);
});
