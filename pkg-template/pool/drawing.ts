// Draws meshes: one array, one texture and one list of ranges for each bank.
import { VertexArray } from "../api/vertex-array.ts";
import { NOT_INSTANCED } from "../array/counts.ts";
import { issueRanges } from "../array/draw-calls.ts";
import { fail } from "../error.ts";
import type { Context } from "../gl/context.ts";
import { CURRENT_PROGRAM } from "../gl/enums.ts";
import { readMarks } from "../gl/marks.ts";
import type { DrawOptions } from "../types/draw.ts";
import type { VertexArrayProps } from "../types/props.ts";
import { throwHeld } from "../wasm/calls.ts";
import { addRange } from "./bank-ranges.ts";
import type { Bank } from "./bank.ts";
import type { MeshFormat } from "./mesh-format.ts";
import { PAGE_SHIFT } from "./pages.ts";
import type { Mesh, Store } from "./store.ts";
import type { TextureUnit } from "./texture-unit.ts";
import { bindVao } from "../array/pointing.ts";
import { prepare } from "../array/prepare.ts";
import { matchFor } from "../array/programs.ts";

/** Puts every row of a bank that has one page into that page. */
const ONE_PAGE_SHIFT = 31;

/** What the pool knows of one program. */
interface PoolProgram {
  records: WebGLUniformLocation | null;
  bank: WebGLUniformLocation | null;
  /** Whether the decoders were checked for meshes with ranges of their own. */
  servesOwnRanges: boolean;
}

export class Drawing {
  private programs = new WeakMap<WebGLProgram, PoolProgram>();
  /** An array with no rows. Its draw does what all banks need once: it checks the program, and sets its state. */
  private readonly checker: VertexArray;
  private readonly checkOptions: DrawOptions = { count: 0, program: undefined };
  /** The banks that have ranges to draw are the first `waitingCount`. */
  private readonly waiting: (Bank | undefined)[] = [];
  private waitingCount = 0;
  /** The bank that the running draw drew last. The unit is borrowed while there is one. */
  private lastBank: Bank | undefined = undefined;

  constructor(
    private readonly context: Context,
    private readonly format: MeshFormat,
    private readonly store: Store,
    private readonly unit: TextureUnit,
    private program: WebGLProgram | null,
  ) {
    if (program && context.isLive()) this.checked(program);
    this.checker = this.newArray({ vertices: [] });
  }

  private newArray(buffers: VertexArrayProps): VertexArray {
    const { layout, mode } = this.format;
    // The constant tells the array that a pool draws it, and so that decoders may read records.
    const attributes = { vertexpack_records: 0 };
    return new VertexArray(this.context.gl, { program: this.program, layout, mode, attributes, ...buffers });
  }

  setProgram(program: WebGLProgram | null): void {
    this.checker.setProgram(program);
    this.program = program;
    this.programs = new WeakMap();
    for (const bank of this.store.banks()) bank.dropArray();
  }

  /** Refuses a program whose decoders would misread the records. */
  private checked(program: WebGLProgram): void {
    this.format.checkDecoders(readMarks(this.context.gl, program), this.store.meshesWithOwnRanges > 0);
  }

  private factsOf(program: WebGLProgram, mayBeRelinked: boolean): PoolProgram {
    const { gl } = this.context;
    const servesOwnRanges = this.store.meshesWithOwnRanges > 0;
    const known = this.programs.get(program);
    const isChecked = known !== undefined && (known.servesOwnRanges || !servesOwnRanges);
    if (isChecked && !mayBeRelinked) return known;
    if (!isChecked) this.checked(program);
    const records = gl.getUniformLocation(program, "vertexpack_records");
    const facts = { records, bank: gl.getUniformLocation(program, "vertexpack_bank"), servesOwnRanges };
    this.programs.set(program, facts);
    return facts;
  }

  /** Draws the first `length` of `meshes`. */
  draw(
    meshes: readonly (Mesh | undefined)[],
    length: number,
    given: WebGLProgram | undefined,
    isOrdered: boolean,
  ): void {
    if (!this.context.isLive()) return;
    try {
      this.drawLive(meshes, length, given, isOrdered);
    } catch (thrown) {
      this.context.throwUnlessLost(thrown);
    }
  }

  private drawLive(
    meshes: readonly (Mesh | undefined)[],
    length: number,
    given: WebGLProgram | undefined,
    isOrdered: boolean,
  ): void {
    const { context, unit } = this;
    unit.choose();
    const named = given ?? this.program;
    const program = named ?? (context.gl.getParameter(CURRENT_PROGRAM) as WebGLProgram | null);
    if (!program) fail("BAD_PROGRAM", "there is no program to draw with. Call setProgram or gl.useProgram.");
    this.checkOptions.program = program;
    this.checker.draw(this.checkOptions);
    const facts = this.factsOf(program, !named);
    context.gl.uniform1i(facts.records, unit.index);
    try {
      for (let at = 0; at < length; at++) {
        const mesh = meshes[at];
        const bank = mesh?.bank;
        if (!bank) continue;
        if (bank.ranges.length === 0) {
          if (isOrdered) this.drawWaiting(program, facts);
          this.waiting[this.waitingCount++] = bank;
        }
        addRange(bank.ranges, mesh.first, mesh.count);
      }
      this.drawWaiting(program, facts);
    } finally {
      this.forgetWaiting();
      if (this.lastBank) unit.giveBack();
      this.lastBank = undefined;
      context.catchingGl.bindVertexArray(null);
      throwHeld();
    }
  }

  private drawWaiting(program: WebGLProgram, facts: PoolProgram): void {
    for (let at = 0; at < this.waitingCount; at++) {
      const bank = this.waiting[at]!;
      this.bindRecords(bank, facts);
      // The pool has checked each range against its mesh, so the array only has to upload and bind.
      const array = (bank.array ??= this.arrayOf(bank)).state;
      const match = matchFor(array, program);
      if (!match) break;
      prepare(array, match);
      bindVao(array, match, 0, 0);
      issueRanges(this.context, match, this.format.mode, bank.ranges, NOT_INSTANCED);
    }
    this.forgetWaiting();
  }

  private bindRecords(bank: Bank, facts: PoolProgram): void {
    const { context, unit, lastBank } = this;
    if (!lastBank) unit.borrow(bank.records.texture());
    this.lastBank = bank;
    throwHeld();
    bank.records.bind(unit);
    if (lastBank?.shape.key === bank.shape.key) return;
    context.gl.uniform2i(facts.bank, bank.shape.bankPages === 1 ? ONE_PAGE_SHIFT : PAGE_SHIFT, bank.records.texels);
  }

  private arrayOf({ vertices, elements, pages, shape }: Bank): VertexArray {
    const quads = this.format.elements === "quads" ? this.store.quads.listFor(pages * shape.rows) : undefined;
    return this.newArray({ vertices, elements: elements ?? quads });
  }

  private forgetWaiting(): void {
    while (this.waitingCount > 0) {
      this.waiting[--this.waitingCount]!.ranges.length = 0;
      this.waiting[this.waitingCount] = undefined;
    }
  }

  delete(): void {
    this.checker.delete();
  }
}
