// An array with no program of its own is drawn with the current one, whose decoders must still be served.
import type { Context } from "../gl/context.ts";
import { readMarks } from "../gl/marks.ts";
import { RangeUniforms } from "../gl/range-uniforms.ts";
import { raise, rust } from "../wasm/calls.ts";
import type { CachedSetup } from "./cached-setup.ts";

interface Decoders {
  marks: string;
  uniforms: RangeUniforms;
  /** The id of the last setup that was found to suit the program's matrices. */
  setupId: number;
}

/** The decoders of the programs that an array with no program has been drawn with. */
export class CurrentPrograms {
  private readonly byProgram = new WeakMap<WebGLProgram, Decoders>();

  constructor(private readonly context: Context) {}

  /** Checks the array against the program's marks, and returns its uniforms. */
  check(program: WebGLProgram, setup: CachedSetup): RangeUniforms {
    const known = this.byProgram.get(program);
    return known && this.stillServes(known, setup) ? known.uniforms : this.read(program, setup);
  }

  /** No call tells this array of a relink, so it reads the program again before it refuses anything. */
  private read(program: WebGLProgram, setup: CachedSetup): RangeUniforms {
    const { gl, catchingGl } = this.context;
    const marks = readMarks(gl, program);
    const uniforms = new RangeUniforms(gl, program, setup.value);
    raise(setup.decoderFailure(marks));
    rust(() => setup.value.checkMatrices(catchingGl, program));
    this.byProgram.set(program, { marks, uniforms, setupId: setup.id });
    return uniforms;
  }

  private stillServes({ marks, uniforms, setupId }: Decoders, setup: CachedSetup): boolean {
    if (setup.facts.hasIntegersAsFloats && setupId !== setup.id) return false;
    const needsUniforms = !uniforms.isEmpty || setup.facts.hasRanges;
    return !setup.decoderFailure(marks) && (!needsUniforms || uniforms.locateAgain());
  }
}
