// Draws meshes. Each bank takes one call for its plain meshes, and one for its copies.
import { PoolArray } from "../array/pool-array.ts";
import { Ranges } from "../array/ranges.ts";
import { fail } from "../error.ts";
import type { Context } from "../gl/context.ts";
import { CURRENT_PROGRAM } from "../gl/enums.ts";
import { readMarks } from "../gl/marks.ts";
import type { VertexArrayProps } from "../types/props.ts";
import { throwHeld } from "../wasm/calls.ts";
import { addRange, putRange } from "./bank-ranges.ts";
import type { Bank } from "./bank.ts";
import type { Contents } from "./contents.ts";
import { COUNT, ENTRY, FIRST, ID, placeOf, SLOT, type IdList } from "./ids.ts";
import type { MeshFormat } from "./mesh-format.ts";
import { NO_SLOT } from "./mesh.ts";
import { PAGE_SHIFT } from "./pages.ts";
import { BY_LIST, BY_PAGE } from "./records.ts";
import type { TextureUnit } from "./texture-unit.ts";

/** Puts every row of a bank that has one page into that page. */
const ONE_PAGE_SHIFT = 31;

/** What the pool knows of one program. */
interface PoolProgram {
  program: WebGLProgram;
  records: WebGLUniformLocation | null;
  bank: WebGLUniformLocation | null;
  /** Whether the decoders were checked for meshes with ranges of their own. */
  servesOwnRanges: boolean;
}

export class Drawing {
  private programs = new WeakMap<WebGLProgram, PoolProgram>();
  /** An array with no rows, which does for the program what all banks need once. */
  private readonly checker: PoolArray;
  private readonly copyRanges = new Ranges();
  /** What the running draw last gave `vertexpack_bank`. */
  private readonly uniform = new Int32Array(4);
  /** The banks that have ranges to draw are the first `waitingCount`. */
  private readonly waiting: (Bank | undefined)[] = [];
  private waitingCount = 0;
  /** The bank that the running draw drew last. The unit is borrowed while there is one. */
  private lastBank: Bank | undefined = undefined;

  constructor(
    private readonly context: Context,
    private readonly format: MeshFormat,
    private readonly contents: Contents,
    private readonly unit: TextureUnit,
    private program: WebGLProgram | null,
  ) {
    if (program && context.isLive()) this.checked(program);
    this.checker = this.newArray({ vertices: [] });
  }

  private newArray(buffers: VertexArrayProps): PoolArray {
    const { layout, mode } = this.format;
    return new PoolArray(this.context, { program: this.program, layout, mode, ...buffers });
  }

  setProgram(program: WebGLProgram | null): void {
    this.checker.setProgram(program);
    this.program = program;
    this.programs = new WeakMap();
    for (const bank of this.contents.store.banks()) bank.dropArray();
  }

  /** Refuses a program whose decoders would misread the records. */
  private checked(program: WebGLProgram): void {
    this.format.checkDecoders(readMarks(this.context.gl, program), this.contents.meshesWithOwnRanges > 0);
  }

  private factsOf(program: WebGLProgram, mayBeRelinked: boolean): PoolProgram {
    const { gl } = this.context;
    const servesOwnRanges = this.contents.meshesWithOwnRanges > 0;
    const known = this.programs.get(program);
    const isChecked = known !== undefined && (known.servesOwnRanges || !servesOwnRanges);
    if (isChecked && !mayBeRelinked) return known;
    if (!isChecked) this.checked(program);
    const records = gl.getUniformLocation(program, "vertexpack_records");
    const facts = { program, records, bank: gl.getUniformLocation(program, "vertexpack_bank"), servesOwnRanges };
    this.programs.set(program, facts);
    return facts;
  }

  draw(list: IdList, given: WebGLProgram | undefined, isOrdered: boolean): void {
    if (!this.context.isLive()) return;
    try {
      this.drawLive(list, given, isOrdered);
    } catch (thrown) {
      this.context.throwUnlessLost(thrown);
    }
  }

  private drawLive(list: IdList, given: WebGLProgram | undefined, isOrdered: boolean): void {
    const { context, unit } = this;
    unit.choose();
    const named = given ?? this.program;
    const program = named ?? (context.gl.getParameter(CURRENT_PROGRAM) as WebGLProgram | null);
    if (!program) fail("BAD_PROGRAM", "there is no program to draw with. Call setProgram or gl.useProgram.");
    this.checker.useProgram(program);
    const facts = this.factsOf(program, !named);
    context.gl.uniform1i(facts.records, unit.index);
    this.uniform[0] = 0;
    try {
      this.gather(list, facts, isOrdered);
      this.drawWaiting(facts);
    } finally {
      this.forgetWaiting();
      if (this.lastBank) unit.giveBack();
      this.lastBank = undefined;
      context.catchingGl.bindVertexArray(null);
      throwHeld();
    }
  }

  /** Sorts the meshes into their banks. To keep an order, it draws what waits whenever the next mesh cannot join it. */
  private gather({ ids, length }: IdList, facts: PoolProgram, isOrdered: boolean): void {
    const { table, banks } = this.contents.byId;
    for (let at = 0; at < length; at++) {
      const place = placeOf(ids[at]);
      const entry = place * ENTRY;
      const bank = banks[place];
      if (bank === undefined || table[entry + ID] !== ids[at]) continue;
      const slot = table[entry + SLOT];
      if (isOrdered && (!bank.isWaiting || (slot === NO_SLOT && bank.unlistedCount > 0))) this.drawWaiting(facts);
      if (!bank.isWaiting) {
        bank.isWaiting = true;
        this.waiting[this.waitingCount++] = bank;
      }
      if (slot === NO_SLOT) addRange(bank.ranges, table[entry + FIRST], table[entry + COUNT]);
      else if (isOrdered || !bank.copies.show(slot)) bank.unlisted[bank.unlistedCount++] = slot;
    }
  }

  private drawWaiting(facts: PoolProgram): void {
    for (let at = 0; at < this.waitingCount; at++) this.drawBank(this.waiting[at]!, facts);
    this.forgetWaiting();
  }

  private drawBank(bank: Bank, facts: PoolProgram): void {
    const { unit, copyRanges } = this;
    const { copies, unlisted, unlistedCount } = bank;
    copies.gather(copyRanges);
    if (!this.lastBank) unit.borrow(bank.records.texture());
    this.lastBank = bank;
    throwHeld();
    bank.records.bind(unit);
    (bank.array ??= this.arrayOf(bank)).bind(facts.program);
    this.drawRanges(bank, bank.ranges, BY_PAGE, facts);
    this.drawRanges(bank, copyRanges, BY_LIST, facts);
    for (let at = 0, run; at < unlistedCount; at += run) {
      const slot = unlisted[at];
      const body = copies.bodyAt(slot);
      run = 1;
      while (at + run < unlistedCount && unlisted[at + run] === slot + run && copies.bodyAt(slot + run) === body) run++;
      putRange(copyRanges, body.first, body.count, run);
      this.drawRanges(bank, copyRanges, copies.firstRecord + slot, facts);
    }
  }

  private drawRanges(bank: Bank, ranges: Ranges, source: number, facts: PoolProgram): void {
    if (ranges.length === 0) return;
    const { texels, lineShift } = bank.records;
    const pageShift = bank.shape.bankPages === 1 ? ONE_PAGE_SHIFT : PAGE_SHIFT;
    const { uniform } = this;
    if (uniform[0] !== pageShift || uniform[1] !== texels || uniform[2] !== lineShift || uniform[3] !== source) {
      this.context.gl.uniform4i(facts.bank, pageShift, texels, lineShift, source);
      uniform[0] = pageShift;
      uniform[1] = texels;
      uniform[2] = lineShift;
      uniform[3] = source;
    }
    bank.array!.draw(ranges);
  }

  private arrayOf({ vertices, elements, rows }: Bank): PoolArray {
    const quads = this.format.elements === "quads" ? this.contents.store.quads.listFor(rows) : undefined;
    return this.newArray({ vertices, elements: elements ?? quads });
  }

  private forgetWaiting(): void {
    this.copyRanges.length = 0;
    while (this.waitingCount > 0) {
      this.waiting[--this.waitingCount]!.endDraw();
      this.waiting[this.waitingCount] = undefined;
    }
  }

  delete(): void {
    this.checker.delete();
  }
}
