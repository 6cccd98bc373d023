// From a file to the shader: each place is within the reported error, and each face keeps its side.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { vec3 } from "gl-matrix";
import { BLANK_PAGE, bundled, serve } from "../../scripts/lib/serve.js";
import { inRoot } from "../../scripts/lib/shell.js";
import { near, ok } from "../support/assert.js";
import { inFolder } from "../support/cli.js";
import { testInEachBrowser } from "../support/engines.js";
import { boundsOf, cornersOf, reportedError } from "../support/packed-files.js";
import { SCENES } from "./scenes.js";

const served = inFolder();

const CASES = Object.entries(SCENES).flatMap(([title, scene], at) => {
  const inputs = scene.files ? Object.keys(scene.files).map(inFolder(scene.files).at) : [scene.file];
  return [[], ["-q"], ["--smallest"]].map((flags, form) => {
    const stem = `scene${at}-${form}`;
    const result = served.run([...inputs, ...flags, "-o", `${stem}.bin`, "--emit", `${stem}.js`]);
    assert.equal(result.status, 0, result.stderr);
    return { title: `${title} ${flags}`, stem, scene, error: reportedError(result) };
  });
});

const inThrees = (corners) => Array.from({ length: corners.length / 3 }, (_, at) => corners.slice(at * 3, at * 3 + 3));

const isNear = (a, b, error) => [0, 1, 2].every((axis) => Math.abs(a[axis] - b[axis]) <= error);

/** Each of `sought` is one of `among`, from whichever corner, with its corners in the same direction. */
function checkFaces(sought, among, error, what) {
  const keyOf = (face) => face[0][0] + face[1][0] + face[2][0];
  const sorted = among.toSorted((a, b) => keyOf(a) - keyOf(b));
  const isSame = (a, b) => [0, 1, 2].some((turn) => a.every((corner, at) => isNear(corner, b[(at + turn) % 3], error)));
  let start = 0;
  for (const face of sought.toSorted((a, b) => keyOf(a) - keyOf(b))) {
    // The sums are rounded too.
    const reach = error * 3 + Math.abs(keyOf(face)) * 1e-15;
    while (start < sorted.length && keyOf(sorted[start]) < keyOf(face) - reach) start++;
    let at = start;
    while (at < sorted.length && keyOf(sorted[at]) <= keyOf(face) + reach && !isSame(face, sorted[at])) at++;
    if (!(at < sorted.length && isSame(face, sorted[at])))
      assert.fail(`${what} lacks the face ${face}, within ${error}`);
  }
}

function checkDraws(draws, { scene, error }, origin) {
  const got = draws.map(({ corners, isClockwise }) => {
    const moved = corners.map((corner) => corner.map((number, at) => number + (origin[at] ?? 0)));
    return isClockwise ? inThrees(moved).flatMap((face) => face.reverse()) : moved;
  });
  const groups = scene.isOneDraw ? [got.flat()] : got;
  assert.equal(groups.length, scene.draws.length);
  scene.draws.forEach((wanted, at) => {
    if (draws[at].mode === 0)
      return near(
        groups[at].map((corner) => corner.slice(0, 3)),
        wanted,
        error,
      );
    // Packing drops a face that has two corners in one place.
    const hasArea = ([a, b, c]) =>
      ![
        [a, b],
        [b, c],
        [c, a],
      ].some((ends) => isNear(...ends, error * 2));
    checkFaces(inThrees(groups[at]), inThrees(wanted), error, "the file");
    checkFaces(inThrees(wanted).filter(hasArea), inThrees(groups[at]), error, "the drawing");
    for (const [a, b, c] of scene.hasFlatNormals ? inThrees(groups[at]) : []) {
      const front = vec3.normalize([], vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a)));
      ok(
        vec3.dot(front, a.slice(3)) > 0.95 && Math.abs(vec3.length(a.slice(3)) - 1) < 0.01,
        `${a.slice(3)} points to the front`,
      );
    }
  });
}

const files = {
  "/index.html": `${BLANK_PAGE}<script type="importmap">{ "imports": { "meshoptimizer/decoder": "/decoder.js" } }</script>`,
  "/decoder.js": readFileSync(new URL(import.meta.resolve("meshoptimizer/decoder"))),
  "/page.js": await bundled(inRoot("js-tests", "modules", "scenes-page.js")),
};

testInEachBrowser(async (inBrowser, page) => {
  const server = await serve({ files, folder: served.at("") });
  inBrowser.after(server.close);
  await page.goto(server.url);
  for (const each of CASES) {
    await inBrowser.test(each.title, async () => {
      const text = await page.evaluate(
        `Promise.all([import("/page.js"), import("/${each.stem}.js")]).then(([page, module]) => page.readBack(module))`,
      );
      const [draws, [alone]] = JSON.parse(text);
      const packed = served.open(each.stem);
      checkDraws(draws, each, packed.mesh.origin ?? []);
      const { min, max } = boundsOf(each.scene.draws.flat());
      ok(each.error < Math.max(...max.map((end, axis) => end - min[axis])) / 10_000, `${each.error} is a small error`);
      near(
        alone.corners.map((corner) => corner.slice(0, 3)),
        cornersOf(packed, packed.mesh.parts[0]),
        each.error,
        "draw(part)",
      );
    });
  }
});
