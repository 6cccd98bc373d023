// What an animated glTF needs: --morph, and the places of its parts in the file.
import assert from "node:assert/strict";
import { test } from "node:test";
import { same } from "../support/assert.js";
import { converted, expectRefusal, inFolder } from "../support/cli.js";
import { documentOf, glbOf, objOf, SQUARE, SQUARE_INDICES } from "../support/model-files.js";
import { cornersOf } from "../support/packed-files.js";

/** Target N moves each corner by N + 1 times its x, along z. */
function morphing(names, weights = names.map(() => 0)) {
  const NORMAL = SQUARE.map(() => [0, 0, 1]);
  const document = documentOf([{ primitives: [{ POSITION: SQUARE, NORMAL, indices: SQUARE_INDICES }] }]);
  const [mesh] = document.getRoot().listMeshes();
  const accessor = (rows) =>
    document
      .createAccessor("", document.getRoot().listBuffers()[0])
      .setType("VEC3")
      .setArray(Float32Array.from(rows.flat()));
  names.forEach((name, at) => {
    const target = document.createPrimitiveTarget(name);
    target.setAttribute("POSITION", accessor(SQUARE.map(([x, y]) => [y / 3, x / 7, x * (at + 1)])));
    target.setAttribute("NORMAL", accessor(SQUARE.map(([, y]) => [y / 4, 0, 0])));
    mesh.listPrimitives()[0].addTarget(target);
  });
  mesh.setWeights(weights);
  return glbOf(document).then((bytes) => ({ "in.glb": bytes }));
}

test("targets are chosen by name or number, in the order given, and follow their rows", async () => {
  const files = await morphing(["smile", "frown", "blink"], [0, 0, 0.5]);
  for (const flags of ["", "-q --weld", "--smallest"]) {
    const packed = converted(files, `--morph blink,0 ${flags}`);
    const [part] = packed.mesh.parts;
    same(part.morphs, [
      { name: "blink", weight: 0.5 },
      { name: "smile", weight: 0 },
    ]);
    cornersOf(packed, part).forEach(([x, y], corner) => {
      const valueOf = (name) => cornersOf(packed, part, name)[corner];
      assert.ok(Math.abs(valueOf("position_morph0")[2] - x * 3) < 2e-4, flags);
      assert.ok(Math.abs(valueOf("position_morph1")[2] - x) < 2e-4, flags);
      assert.ok(Math.abs(valueOf("normal_morph1")[0] - y / 4) < 0.0045, flags);
    });
    assert.match(packed.stdout, /Not packed: .*morph/);
  }
  same(converted(files, "--morph all").mesh.parts[0].morphs.length, 3);
  same(converted(files).mesh.parts[0].morphs, undefined);
});

test("an unknown target, or too many for a row, is refused with what would work", async () => {
  expectRefusal(await morphing(["smile"]), "--morph grin", /grin.*smile/, 2);
  expectRefusal({ "in.obj": objOf(SQUARE, [[0, 1, 2]]) }, "--morph 0", /morph/, 2);
  const many = await morphing(Array.from({ length: 40 }, (_, at) => `shape${at}`));
  const { stderr } = inFolder(many).run("in.glb -o out.bin --morph all");
  const fitting = Number(/its 40 morph targets do not fit a row, but the first (\d+) would/.exec(stderr)[1]);
  const first = (count) => `--morph ${[...Array(count).keys()]}`;
  same(converted(many, first(fitting)).mesh.parts[0].morphs.length, fitting);
  expectRefusal(many, first(fitting + 1), /do not fit a row/);
});

test("a part says which mesh, primitive, material and nodes it is, whatever their names", async () => {
  const primitive = (material) => ({ POSITION: SQUARE, mode: 0, material });
  const document = documentOf([
    { name: "same", primitives: [primitive()] },
    {
      name: "same",
      primitives: [primitive("same"), primitive("same")],
      places: [
        [1, 0, 0],
        [2, 0, 0],
      ],
    },
  ]);
  const { parts } = converted({ "in.glb": await glbOf(document) }, "--smallest").mesh;
  assert.deepEqual(
    parts.map(({ gltf }) => gltf),
    [
      { mesh: 0, primitive: 0, nodes: [0] },
      { mesh: 1, primitive: 0, material: 0, nodes: [1, 2] },
      { mesh: 1, primitive: 1, material: 1, nodes: [1, 2] },
    ],
  );
  same(
    parts[2].matrices.map((matrix) => matrix[12]),
    [1, 2],
  );
});
