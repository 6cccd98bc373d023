// Adds a model to a pool: a mesh for each matrix of each part, with each part's rows stored once.
import { isAbsent, isArray, isRecord, show } from "../args/inspect.ts";
import { failWrong, isWhole } from "../args/options.ts";
import { UNSIGNED_SHORT } from "../args/typed.ts";
import { MODE_NAMES } from "../array/draw-options.ts";
import { fail, located } from "../error.ts";
import { TRIANGLES } from "../gl/enums.ts";
import { givenBytes, rowsIn } from "../pack/chunks.ts";
import { indicesOf, readIndices } from "../pack/indices.ts";
import type { Packer } from "../pack/packer.ts";
import { packerOf } from "../pack/spec.ts";
import type { MeshPart, Model } from "../types/mesh-file.ts";
import type { Contents } from "./contents.ts";
import type { MeshFormat } from "./mesh-format.ts";
import type { Body, Geometry, Mesh } from "./mesh.ts";
import { PartConverter, windBack } from "./parts.ts";
import { readRecord } from "./values.ts";

/** A part as the pool has it, in one winding. Its body is the part's only while no edit has changed it. */
interface StoredPart {
  packer: Packer;
  /** Until it has been added. */
  geometry?: Geometry;
  body?: Body;
}

/** One mesh to add. Its values wait in a record of the pool's own layout. */
interface Placing {
  stored: StoredPart;
  values: Uint32Array;
}

function isMirror([a, b, c, , d, e, f, , g, h, i]: readonly number[]): boolean {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) < 0;
}

function checkPart(part: MeshPart, { mode, elements }: MeshFormat): void {
  const isPart = isRecord(part) && isWhole(part.first) && isWhole(part.count) && isArray(part.matrices);
  if (!isPart || !part.matrices.every(isArray)) failWrong("BAD_DATA", "a part", "one of a model's parts", part);
  if (elements === "quads") fail("TYPE_MISMATCH", 'a model has no quads. Make the pool with elements: "each".');
  if (part.mode === mode) return;
  const modes = `has the mode ${MODE_NAMES[part.mode] ?? show(part.mode)}, and the pool ${MODE_NAMES[mode]}`;
  fail("TYPE_MISMATCH", `the part ${show(part.name)} ${modes}. Add it to a pool of its mode.`);
}

/** Returns what converts the model's parts. */
function open(
  format: MeshFormat,
  { layout, vertices, elements }: Model,
): (part: MeshPart, mirrors: boolean) => StoredPart {
  const ofModel = packerOf(layout);
  const bytes = givenBytes(vertices);
  const rows = rowsIn(ofModel, bytes);
  const indices = isAbsent(elements) ? undefined : Uint32Array.from(indicesOf(readIndices(elements, UNSIGNED_SHORT)));
  const converter = new PartConverter(format, ofModel, bytes);
  return ({ name, first, count }, mirrors) => {
    const failPast = (): never => fail("DRAW_OUT_OF_RANGE", `the part ${show(name)} reaches past the model's data.`);
    if (first + count > (indices?.length ?? rows)) failPast();
    const corners = indices?.slice(first, first + count) ?? new Uint32Array(count).map((_, at) => first + at);
    if (corners.some((row) => row >= rows)) failPast();
    if (mirrors) windBack(corners);
    const { packer, ...geometry } = located(undefined, () => converter.convert(corners), undefined, `${show(name)}: `);
    return { packer, geometry };
  };
}

export class Models {
  /** By model and part: the part as it is, and mirrored. */
  private readonly stored = new WeakMap<object, WeakMap<MeshPart, StoredPart[]>>();

  constructor(
    private readonly format: MeshFormat,
    private readonly contents: Contents,
  ) {}

  /** Runs all of the caller's code, and converts the parts that the pool lacks. */
  read(given: unknown, valuesOf: unknown): Placing[] {
    const { format } = this;
    if (!isRecord(given) || !isArray(given.parts)) failWrong("BAD_DATA", "model", "what fetchModel gave", given);
    if (!isAbsent(valuesOf) && typeof valuesOf !== "function") failWrong("BAD_DATA", "values", "a function", valuesOf);
    const model = given as unknown as Model;
    for (const part of model.parts) checkPart(part, format);
    const wanted = model.parts.flatMap((part) =>
      part.matrices.map((matrix) => ({
        part,
        mirrors: format.mode === TRIANGLES && isMirror(matrix),
        values: readRecord(format, format.packer, valuesOf?.(part, matrix)),
      })),
    );
    const byPart = this.stored.get(model) ?? this.stored.set(model, new WeakMap()).get(model)!;
    let convert: ReturnType<typeof open> | undefined;
    return wanted.map(({ part, mirrors, values }) => {
      const windings = byPart.get(part) ?? byPart.set(part, []).get(part)!;
      let stored = windings[Number(mirrors)];
      if (!stored || !(stored.geometry || this.isInPool(stored))) {
        convert ??= open(format, model);
        windings[Number(mirrors)] = stored = convert(part, mirrors);
      }
      return { stored, values };
    });
  }

  private isInPool({ body }: StoredPart): boolean {
    return body?.revision === 0 && this.contents.byId.has(body.meshes[0]?.id);
  }

  add(placings: Placing[]): Uint32Array {
    const { contents, format } = this;
    const added: Mesh[] = [];
    try {
      for (const { stored, values } of placings) {
        const { packer, geometry, body } = stored;
        const decoding = { packer, record: readRecord(format, packer, undefined, values) };
        stored.geometry = undefined;
        const mesh = geometry ? contents.add({ ...decoding, ...geometry }) : contents.copy(body!, decoding);
        stored.body = mesh.body;
        added.push(mesh);
      }
    } catch (thrown) {
      for (const mesh of added.reverse()) contents.remove(mesh);
      throw thrown;
    }
    return Uint32Array.from(added, ({ id }) => id);
  }
}
