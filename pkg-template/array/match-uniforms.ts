// Serves the decoders of the program that an array is drawn with: checks them, and sets their automatic uniforms.
import { attempt } from "../error.ts";
import { CURRENT_PROGRAM } from "../gl/enums.ts";
import { RangeUniforms } from "../gl/range-uniforms.ts";
import { raise } from "../wasm/calls.ts";
import type { CachedSetup } from "./cached-setup.ts";
import { CurrentPrograms } from "./current-program.ts";
import type { ProgramMatch } from "./program-match.ts";

function checkCurrent(match: ProgramMatch, current: WebGLProgram, setup: CachedSetup): RangeUniforms {
  match.currentPrograms ??= new CurrentPrograms(match.context);
  return match.currentPrograms.check(current, setup);
}

function uniformsOf(match: ProgramMatch, current: WebGLProgram): RangeUniforms | undefined {
  const { program, context, setup } = match;
  if (!program) return checkCurrent(match, current, setup!);
  if (current !== program) return undefined;
  match.uniforms ??= new RangeUniforms(context.gl, program, setup!.value);
  match.mayHaveUniforms = !match.uniforms.isEmpty;
  return match.uniforms;
}

/** Sets the automatic uniforms of the current program, if the array is drawn with that program. */
export function writeRanges(match: ProgramMatch, current: unknown): void {
  if (match.mayHaveUniforms && current) uniformsOf(match, current)?.write(match.setup!.value);
}

/** Sets the uniforms after a change to an array that the caller has bound. The change stands, so this must not fail. */
export function rewriteRanges(match: ProgramMatch): void {
  attempt(() => writeRanges(match, match.context.gl.getParameter(CURRENT_PROGRAM)));
}

/** Throws if the caller's next draw call would decode the data of `setup` wrongly. */
export function checkForCaller(match: ProgramMatch, setup: CachedSetup): void {
  const current = match.context.gl.getParameter(CURRENT_PROGRAM) as WebGLProgram | null;
  if (current && !match.program) checkCurrent(match, current, setup);
  else if (current === match.program) raise(setup.decoderFailure(match.facts.marks));
}
