// The door through which a pool uses arrays. Their decoders may read records, and their ranges are taken on trust,
// since the pool has checked each against its mesh.
import type { Context } from "../gl/context.ts";
import type { DrawOptions } from "../types/draw.ts";
import type { VertexArrayProps } from "../types/props.ts";
import { NOT_INSTANCED } from "./counts.ts";
import { issueRanges } from "./draw-calls.ts";
import { draw } from "./draw.ts";
import { deleteArray } from "./lifetime.ts";
import { bindVao } from "./pointing.ts";
import { prepare } from "./prepare.ts";
import type { ProgramMatch } from "./program-match.ts";
import { matchFor, setProgram } from "./programs.ts";
import { newArray } from "./props.ts";
import type { Ranges } from "./ranges.ts";
import type { ArrayState } from "./state.ts";

export class PoolArray {
  private readonly state: ArrayState;
  private readonly emptyDraw: DrawOptions = { count: 0, program: undefined };
  /** That of the last `bind`. */
  private match: ProgramMatch | undefined = undefined;

  constructor(context: Context, props: VertexArrayProps) {
    this.state = newArray(context, props, true);
  }

  setProgram(program: WebGLProgram | null): void {
    setProgram(this.state, program);
  }

  /** Does what a draw does before its GL call: it checks the program, makes it current, and sets its constants. */
  useProgram(program: WebGLProgram): void {
    this.emptyDraw.program = program;
    draw(this.state, this.emptyDraw);
  }

  /** Uploads what has waited, and binds the array. The pool unbinds after its last array. */
  bind(program: WebGLProgram): void {
    this.match = matchFor(this.state, program);
    if (!this.match) return;
    prepare(this.state, this.match);
    bindVao(this.state, this.match, 0, 0);
  }

  /** Draws with what `bind` has bound, and empties `ranges`. */
  draw(ranges: Ranges): void {
    if (this.match) issueRanges(this.state.context, this.match, this.state.mode, ranges, NOT_INSTANCED);
    ranges.length = 0;
  }

  delete(): void {
    deleteArray(this.state);
  }
}
