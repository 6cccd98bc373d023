// An array with no program of its own is drawn with the current one, whose decoders must still be served.
import { readMarks } from "../gl/marks.ts";
import { RangeUniforms } from "../gl/range-uniforms.ts";
import { raise } from "../wasm/calls.ts";
import type { CachedSetup } from "./cached-setup.ts";

interface Decoders {
  marks: string;
  uniforms: RangeUniforms;
}

/** The decoders of the programs that an array with no program has been drawn with. */
export class CurrentPrograms {
  private readonly byProgram = new WeakMap<WebGLProgram, Decoders>();

  constructor(private readonly gl: WebGL2RenderingContext) {}

  /** Checks the array against the program's marks, and returns its uniforms. */
  check(program: WebGLProgram, setup: CachedSetup): RangeUniforms {
    const known = this.byProgram.get(program);
    if (known && this.stillServes(known, setup)) return known.uniforms;
    // No call tells this array of a relink, so it reads the program again before it refuses anything.
    const marks = readMarks(this.gl, program);
    const uniforms = new RangeUniforms(this.gl, program, setup.value);
    this.byProgram.set(program, { marks, uniforms });
    raise(setup.decoderFailure(marks));
    return uniforms;
  }

  private stillServes({ marks, uniforms }: Decoders, setup: CachedSetup): boolean {
    const needsUniforms = !uniforms.isEmpty || setup.facts.hasRanges;
    return !setup.decoderFailure(marks) && (!needsUniforms || uniforms.locateAgain());
  }
}
