// Shows the data to Rust's `Fit`, as often as it asks.
import { Fit, type BoundSpec, type Goal, type Shape } from "vertexpack:core";
import { fail, located } from "../error.ts";
import { rust } from "../wasm/calls.ts";
import { checkRoom, roomFor } from "../wasm/room.ts";
import { isAbsent, isArray, isRecord, type Keyed } from "../args/inspect.ts";
import { checkBufferSize, checkLength } from "../args/limits.ts";
import { ANY, failWrong, FLAG, NUMBER, oneOf, optionsReader, readEntries, TEXT, WHOLE } from "../args/options.ts";
import { surveyData } from "../data/survey.ts";
import { checkData, type Table } from "../data/table.ts";
import { isForeignColumn } from "../data/foreign.ts";
import { isList } from "../data/forms.ts";
import { warn } from "../warn.ts";
import type { FitBound, FitOptions } from "../types/spec.ts";
import { Packer, sharedPacker } from "./packer.ts";
import { KEYS, numbersOf, readDefault, readFrom } from "./spec.ts";

const readBound = /* @__PURE__ */ optionsReader<FitBound>("a bound", "BAD_LAYOUT", {
  error: (value) => !isList(value) && NUMBER(value) && "a number, or a list with one for each component",
  relative: (value) => value !== "each" && FLAG(value) && 'true, false or "each"',
  remap: (value) => value !== "uniform" && FLAG(value) && 'true, false or "uniform"',
  clamp: FLAG,
  from: KEYS,
  integer: FLAG,
  size: WHOLE,
  format: TEXT,
  direction: FLAG,
  sumToOne: FLAG,
  default: ANY,
  optional: FLAG,
});

function readBounds(bounds: unknown): BoundSpec[] {
  if (isAbsent(bounds)) return [];
  if (!isRecord(bounds)) failWrong("BAD_LAYOUT", "bounds", "{ [name]: maxError }", bounds);
  return readEntries(bounds).map(([name, value]) =>
    located(name, () => {
      const {
        default: fill,
        error,
        relative,
        remap,
        from,
        ...plain
      } = readBound(typeof value === "number" || isList(value) ? { error: value } : value);
      return {
        ...plain,
        ...readFrom(from),
        name,
        error: error === undefined ? undefined : numbersOf(error, "error"),
        relative: relative === "each" ? "ownExtent" : relative ? "longestSide" : "absolute",
        remap: remap === "uniform" ? remap : remap ? "eachComponent" : "never",
        ...readDefault(fill),
      };
    }),
  );
}

function failContainer(): never {
  const fix =
    "Pass its columns: geometry.attributes for three.js, loaders.gl or Cesium, or { name: column.toArray() } for an Arrow table.";
  return fail("BAD_DATA", `the data is an object of some library, and neither rows nor columns. ${fix}`);
}

/** The keys of a table or a geometry are its private workings, and must not pass for columns. */
function surveyOwnKeys(data: unknown): Shape[] {
  checkData(data);
  if (isArray(data)) return surveyData(data, true);
  const { attributes } = data as Keyed;
  const isGeometry = isRecord(attributes) && Object.values(attributes).some(isForeignColumn);
  if (Symbol.iterator in data || isGeometry || isForeignColumn(data)) failContainer();
  return surveyData(data, true);
}

const readOptions = /* @__PURE__ */ optionsReader<FitOptions>("the fit options", "BAD_LAYOUT", {
  align: (value) => value !== 4 && value !== 1 && value !== "bits" && '4, 1 or "bits"',
  target: oneOf("webgl", "webgpu"),
  coarse: FLAG,
});

function readGoal(options: unknown, isList: boolean, isForEach = false): Goal {
  const { align = 4, target, coarse = false } = readOptions(options);
  const packing = ({ 4: "words", 1: "bytes", bits: "bits" } as const)[align];
  return { packing, isForWebGpu: target === "webgpu", isCoarse: coarse, isList, isForEach };
}

/** Says whether to go on. */
function scan(search: Fit, reader: Packer, table: Table, mesh: number): boolean {
  // No format takes less than a word a row.
  checkBufferSize(table.count * 4);
  // A candidate may have more numbers a row than the reader.
  const chunkRows = reader.chunkRows / 2;
  for (let first = 0; first < table.count; first += chunkRows) {
    const rows = Math.min(chunkRows, table.count - first);
    table.stage(first, rows);
    if (!search.see(mesh, first, rows)) return false;
  }
  return true;
}

/** One packer for all meshes, or one for each. */
function fitMeshes(meshes: unknown[], givenBounds: unknown, goal: Goal): Packer[] {
  const inMesh = <T>(mesh: number, work: () => T): T =>
    located(undefined, work, undefined, goal.isList ? `mesh ${mesh}: ` : "");
  const bounds = readBounds(givenBounds);
  const shapes = meshes.map((data, mesh) => inMesh(mesh, () => surveyOwnKeys(data)));
  checkRoom([...shapes.flat(), ...bounds].reduce((sum, named) => sum + roomFor(named), 0) * (goal.isForEach ? 2 : 1));
  const search = rust(() => new Fit(shapes, bounds, goal));
  try {
    let reader: Packer | undefined;
    let tables: Table[] = [];
    while (rust(() => search.nextScan())) {
      const core = rust(() => search.newReader());
      if (core) {
        reader = sharedPacker(core);
        tables = [];
      }
      const size = bounds.find(({ name }) => name === reader!.fields[0].name)?.size;
      const scanMesh = (mesh: number): boolean =>
        scan(search, reader!, (tables[mesh] ??= reader!.takeTable().open(meshes[mesh], size)), mesh);
      search.meshes().every((mesh) => inMesh(mesh, () => scanMesh(mesh)));
    }
    const packers = (goal.isForEach ? meshes : [meshes]).map((_, mesh) => new Packer(rust(() => search.layout(mesh))));
    // Columns of unequal length show only when they are opened together.
    meshes.forEach((data, mesh) => {
      const packer = packers[mesh] ?? packers[0];
      inMesh(mesh, () => packer.giveTable(packer.takeTable().open(data)));
    });
    for (const line of search.warnings()) warn(line);
    return packers;
  } finally {
    search.free();
  }
}

export const fit = (data: unknown, bounds: unknown, options: unknown): Packer =>
  fitMeshes([data], bounds, readGoal(options, false))[0];

function readList(list: unknown): unknown[] {
  if (!isArray(list)) failWrong("BAD_DATA", "the list", "an array of meshes, each of rows or columns", list);
  checkLength(list.length);
  return Array.from(list);
}

export const fitAll = (list: unknown, bounds: unknown, options: unknown): Packer =>
  fitMeshes(readList(list), bounds, readGoal(options, true))[0];

export const fitEach = (list: unknown, bounds: unknown, options: unknown): Packer[] =>
  fitMeshes(readList(list), bounds, readGoal(options, true, true));
