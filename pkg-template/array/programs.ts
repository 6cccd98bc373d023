// The programs that an array serves: its main one, and a few that were given to `draw` or `bind`.
import { readProgram } from "../gl/context.ts";
import { ProgramMatch } from "./program-match.ts";
import type { ArrayState } from "./state.ts";

/** How many programs an array remembers beside its main one. Each costs a vertex array object. */
const MAX_OTHER_PROGRAMS = 8;

export function releaseMatches({ mainMatch, otherMatches }: ArrayState): void {
  for (const match of [mainMatch, ...otherMatches.splice(0)]) match.release();
}

export function setProgram(array: ArrayState, program: WebGLProgram | null): void {
  const mainMatch = new ProgramMatch(array.context, program, array.mainMatch.vao);
  const then = (): void => {
    mainMatch.vao.acquire();
    releaseMatches(array);
    array.mainMatch = mainMatch;
  };
  array.change((draft) => draft.take(draft.setup.withProgram(mainMatch.facts, true)), { isNewProgram: true, then });
}

/** The match that serves `given`. `undefined` for a new program while the context is lost. */
export function matchFor(array: ArrayState, given: unknown): ProgramMatch | undefined {
  const { mainMatch, otherMatches, context } = array.usable();
  if (given === undefined || given === null || given === mainMatch.program) return mainMatch;
  for (let at = 0; at < otherMatches.length; at++) if (otherMatches[at].program === given) return otherMatches[at];
  const program = readProgram(given);
  return context.isLive() ? addOtherMatch(array, new ProgramMatch(context, program, array.newVao())) : undefined;
}

function addOtherMatch(array: ArrayState, otherMatch: ProgramMatch): ProgramMatch {
  const then = (): void => {
    otherMatch.vao.acquire();
    array.otherMatches.unshift(otherMatch);
    if (array.otherMatches.length > MAX_OTHER_PROGRAMS) array.otherMatches.pop()!.release();
  };
  array.change(undefined, { otherMatch, then });
  return otherMatch;
}
