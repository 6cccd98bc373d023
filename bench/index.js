// The list of races. It runs whole in one page or process, so the engine has seen every shape.
import { wasmBytes } from "../js-tests/support/memory.js";
import { drawBitRow, fitBitRow, packBitRow } from "./bit-rows.js";
import { packCloud } from "./clouds.js";
import { LAYOUTS } from "./data.js";
import { columnDetours } from "./detours.js";
import { decodeColumns, encodeDirections, packIndexList, weldMesh } from "./meshes.js";
import { packValues, packVectors } from "./values.js";
import { growTenfold, interleaveFloats, packHalves, packLayout } from "./packing.js";
import { CLOSE, FULL, race, SMOKE } from "./timing.js";

const rowsText = (count) => `${count.toLocaleString("en")} rows`;

async function races(isSmoke, isAlone) {
  const large = isSmoke ? 3000 : 1_000_000;
  const all = new Map();
  for (const form of ["columns", "objects"]) {
    for (const count of isSmoke ? [large] : [4, 100, 10_000, large]) {
      for (const name in LAYOUTS) all.set(`${form}, ${name}, ${rowsText(count)}`, () => packLayout(name, form, count));
    }
  }
  all.set(`float16x4, ${rowsText(large)}`, () => packHalves(large));
  all.set(`float32 only, new buffer, ${rowsText(large)}`, () => interleaveFloats(large));
  all.set(`column options, ${rowsText(large / 10)}`, () => columnDetours(large / 10));
  for (const form of ["Vector3 and Color", "Float32Array"]) {
    all.set(`rows of ${form}, ${rowsText(large / 10)}`, () => packValues(form, large / 10));
  }
  for (const count of isSmoke ? [large] : [100, 10_000, large]) {
    all.set(`rows of { x, y, z }, ${rowsText(count)}`, () => packVectors(count));
  }
  for (const form of ["x, y and z columns", "strided doubles"]) {
    all.set(`${form}, ${rowsText(large)}`, () => packCloud(form, large));
  }
  for (const work of ["unpack", "measure", "fit"]) {
    all.set(`${work}, mesh, ${rowsText(large / 10)}`, () => decodeColumns(work, large / 10));
  }
  for (const Indices of [Uint16Array, Uint32Array]) {
    all.set(`packIndices of a ${Indices.name}`, () => packIndexList(Indices, large));
  }
  all.set(`weld, ${rowsText(large * 0.3)}`, () => weldMesh(large * 0.3));
  all.set(`octahedral, ${rowsText(large / 10)}`, () => encodeDirections(large / 10));
  all.set(`bit row, pack, ${rowsText(large)}`, () => packBitRow(large));
  all.set(`bit row, fit, ${rowsText(large / 10)}`, () => fitBitRow(large / 10));
  all.set(`growth from ${rowsText(large)}`, () => growTenfold(large));
  if (globalThis.document) {
    const { drawArrays, updateInstances } = await import("./drawing.js");
    all.set(`bit row, draw, ${rowsText(large / 10)}`, () => drawBitRow(large / 10));
    all.set("update of 10,000 instances", () => updateInstances(10_000));
    all.set(isSmoke ? "100 draws" : "10,000 draws over 1,000 arrays", () =>
      drawArrays(isSmoke ? 10 : 1000, 10, { isAlone }),
    );
    const { FRAME_RACES } = await import("./frame.js");
    const { EDIT_RACES, updateColumn } = await import("./edits.js");
    all.set(`edit: only one column of ${rowsText(large)}`, () => updateColumn(large));
    all.set("RowWriter: 9,000 rows, and draw", (await import("./writer.js")).writeRows);
    const { chunkRaces } = await import("./chunks.js");
    const { forestRaces } = await import("./forest.js");
    const poolRaces = { ...chunkRaces(isSmoke, isAlone), ...forestRaces(isSmoke, isAlone) };
    const frameRaces = { ...FRAME_RACES, ...EDIT_RACES, ...poolRaces };
    for (const [title, contenders] of Object.entries(frameRaces)) all.set(title, contenders);
    all.set("drawAll of 1,000 arrays", () => drawArrays(isSmoke ? 10 : 1000, 10, { isList: true, isAlone }));
  }
  return all;
}

export const titles = async (isSmoke) => [...(await races(isSmoke)).keys()];

export const contendersOf = async (title, isSmoke, isAlone) => (await races(isSmoke, isAlone)).get(title)();

/** `url` is this module, bundled with another release. That may lack what the race needs. */
async function contenderFrom(url, title, isSmoke) {
  const release = await import(url);
  try {
    const { vertexpack } = await release.contendersOf(title, isSmoke, true);
    return vertexpack.check() && vertexpack;
  } catch (error) {
    if (error.name === "VertexError" || error.name === "TypeError") return undefined;
    throw error;
  }
}

/** With any `releaseUrls`, those releases are the only other contenders. */
export async function run(title, isSmoke, releaseUrls) {
  const racesReleases = Object.keys(releaseUrls).length > 0;
  const { vertexpack, ...others } = await contendersOf(title, isSmoke, racesReleases);
  const releases = {};
  for (const commit in releaseUrls) releases[commit] = await contenderFrom(releaseUrls[commit], title, isSmoke);
  const effort = isSmoke ? SMOKE : racesReleases ? CLOSE : FULL;
  return { times: await race({ vertexpack, ...(racesReleases ? releases : others) }, effort), wasmBytes: wasmBytes() };
}
