// What an array remembers of one program. match-checks.ts, match-uniforms.ts and pointing.ts keep it up to date.
import { readInputs, type ConstantLocation, type ProgramFacts } from "vertexpack:core";
import { fail } from "../error.ts";
import { NEVER } from "../gl/clock.ts";
import type { Context } from "../gl/context.ts";
import { readMarks } from "../gl/marks.ts";
import type { RangeUniforms } from "../gl/range-uniforms.ts";
import type { Vao } from "../gl/vao.ts";
import { rust } from "../wasm/calls.ts";
import type { CachedSetup } from "./cached-setup.ts";
import { NO_LIMIT } from "./counts.ts";
import type { CurrentPrograms } from "./current-program.ts";
import type { Slots } from "./slots.ts";

let lastId = 0;

export class ProgramMatch {
  readonly id = ++lastId;
  readonly facts: ProgramFacts;
  /** The epoch in which the program was read, or `undefined` if the context was lost. */
  private readonly epoch: number | undefined;
  /** The array's setup as this program sees it. */
  setup: CachedSetup | undefined = undefined;
  /** The id of the array's setup that `setup` was made from. */
  followedId = 0;
  /** The id of `setup`. */
  setupId = 0;
  /** The time of the latest change that the checks have seen. */
  checkedAt = NEVER;
  /** When this match was last found up to date. If the clock has not moved since, nothing at all has changed. */
  seenAt = NEVER;
  /** Whether `setup` has passed the checks that do not depend on the slots. */
  isSetupChecked = false;
  /** How many vertices and instances the data allows, with no base. */
  vertices = NO_LIMIT;
  instances = NO_LIMIT;
  /** How many vertices or indices there are, if any range of them may be drawn. Else 0. */
  safeCount = 0;
  /** A bit for each mode in which all of `safeCount` may be drawn by a draw that gives no count. */
  wholeModes = 0;
  /** The type and the bytes of an index, or 0 if there are none. */
  indexType = 0;
  indexUnit = 0;
  /** The GL calls for the constants. */
  constantLocations: readonly ConstantLocation[] = [];
  /** Whether the program reads a buffer that the caller may have bound for transform feedback. */
  mayFeedBack = false;
  /** False once the program is known to have no automatic uniforms. */
  mayHaveUniforms = true;
  uniforms: RangeUniforms | undefined = undefined;
  currentPrograms: CurrentPrograms | undefined = undefined;

  constructor(
    readonly context: Context,
    readonly program: WebGLProgram | null,
    public vao: Vao,
  ) {
    const isRead = program !== null && context.isLive();
    const inputs = isRead ? rust(() => readInputs(context.catchingGl, program)) : undefined;
    const marks = isRead ? readMarks(context.gl, program) : "";
    const locations = context.locations();
    // A loss may have cut the answers short.
    const isLive = context.isLive();
    this.facts = {
      inputs: isLive ? inputs : undefined,
      marks: isLive ? marks : "",
      isGiven: program !== null,
      locations,
    };
    this.epoch = isLive ? context.shared.epoch : undefined;
  }

  checkEpoch(): void {
    if (this.program && this.epoch !== this.context.shared.epoch) {
      fail("BAD_PROGRAM", "the program went with the lost context. Link one and call setProgram.");
    }
  }

  /** Takes the array's current setup, and matches it with this program unless that is the main one. */
  followSetup({ setup }: Slots, isMain: boolean): void {
    if (this.followedId === setup.id) return;
    const matched = (isMain ? setup : setup.withProgram(this.facts, false).setup).hold();
    this.setup?.release();
    this.setup = matched;
    this.setupId = matched.id;
    this.followedId = setup.id;
    this.isSetupChecked = false;
  }

  release(): void {
    this.setup?.release();
    this.vao.release(this.context);
  }
}
