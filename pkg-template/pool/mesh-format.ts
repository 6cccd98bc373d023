// What all the meshes of a pool have in common.
import { checkPoolDecoders, firstValueWord, poolGlsl, poolRecord } from "vertexpack:core";
import { layoutOf, type Layout } from "../api/layout.ts";
import { isRecord, tagOf } from "../args/inspect.ts";
import { fail } from "../error.ts";
import { TRIANGLES } from "../gl/enums.ts";
import type { Packer } from "../pack/packer.ts";
import { packerOf, readSpec } from "../pack/spec.ts";
import type { MeshPoolProps } from "../types/pool.ts";
import { raise, rust } from "../wasm/calls.ts";
import { failDifferent } from "./difference.ts";
import { LOOKUP_GLSL } from "./records.ts";

/** The corners of a primitive, by GL mode. */
export const CORNERS: Record<number, number | undefined> = { 0: 1, 1: 2, [TRIANGLES]: 3 };

function readPerMesh(perMesh: unknown, layout: Packer): Packer | undefined {
  const isEmpty = tagOf(perMesh) === "Object" && isRecord(perMesh) && Object.keys(perMesh).length === 0;
  if (perMesh === undefined || isEmpty) return undefined;
  const packer = readSpec(perMesh, { align: "bits" });
  const shared = packer.fields.find(({ stem }) => layout.fields.some((other) => other.stem === stem));
  return shared ? fail("BAD_LAYOUT", "it is in both layout and perMesh. Rename one.", shared.name) : packer;
}

export class MeshFormat {
  readonly packer: Packer;
  readonly layout: Layout;
  /** Packs a mesh's values, as one bit row. */
  readonly perMesh: Packer | undefined;
  readonly elements: "each" | "quads" | "none";
  readonly mode: number;
  readonly isOrdered: boolean;
  readonly firstValueWord = firstValueWord();
  /** Of a record in which every range is in use. */
  readonly mostTexels: number;
  private readonly blankRecords = new WeakMap<Packer, Uint32Array>();

  constructor({ layout, perMesh, elements = "each", mode = TRIANGLES, ordered = false }: Partial<MeshPoolProps>) {
    if (elements === "quads" && mode !== TRIANGLES) fail("BAD_DATA", "quads are triangles. Leave out mode.");
    this.packer = packerOf(layout);
    this.layout = layoutOf(this.packer);
    this.perMesh = readPerMesh(perMesh, this.packer);
    this.elements = elements;
    this.mode = mode;
    this.isOrdered = ordered;
    this.mostTexels = Math.ceil(this.wholeRecord(this.packer).length / 4);
    this.blankRecord(this.packer);
  }

  /** The arguments by which Rust knows the pool. */
  private get inRust() {
    return [this.packer.core, (this.perMesh ?? this.packer).core, this.perMesh !== undefined] as const;
  }

  glsl(): string {
    return rust(() => poolGlsl(...this.inRust, LOOKUP_GLSL));
  }

  checkDecoders(marks: string, rangesVary: boolean): void {
    raise(checkPoolDecoders(...this.inRust, marks, rangesVary));
  }

  hasOwnRanges(packer: Packer): boolean {
    return packer !== this.packer && this.blankRecord(packer) !== this.blankRecord(this.packer);
  }

  /** The bytes of a record that are a row of `perMesh`. */
  valuesIn(record: Uint32Array): Uint8Array {
    return new Uint8Array(record.buffer, this.firstValueWord * 4, this.perMesh?.stride ?? 0);
  }

  private wholeRecord(packer: Packer): number[] {
    return poolRecord(...this.inRust, packer.core) ?? failDifferent(layoutOf(packer).toJSON(), this.layout.toJSON());
  }

  /** The record of a mesh with this layout, without its values. It refuses a layout that does not fit the pool. */
  blankRecord(packer: Packer): Uint32Array {
    let record = this.blankRecords.get(packer);
    if (record) return record;
    const words = this.wholeRecord(packer);
    // A word past the end reads 0, so ranges that change nothing take no room.
    const valuesEnd = this.firstValueWord + (this.perMesh?.stride ?? 0) / 4;
    while (words.length > valuesEnd && words.at(-1) === 0) words.pop();
    record = Uint32Array.from(words);
    const own = this.blankRecords.get(this.packer);
    // Equal ranges share one record, so that they compare as equal.
    if (own?.join() === record.join()) record = own;
    this.blankRecords.set(packer, record);
    return record;
  }
}
