// Times contenders in turn, so that whatever else the machine does falls on all of them alike.

export const FULL = { warmUpMs: 150, sampleMs: 4, rounds: 21 };
/** Releases differ by little, so their race takes more rounds. */
export const CLOSE = { warmUpMs: 300, sampleMs: 4, rounds: 61 };
export const SMOKE = { warmUpMs: 0, sampleMs: 0, rounds: 1 };

/** The median, and the interquartile range as a share of it. */
export function summarise(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.round((sorted.length - 1) * share)];
  return { median: at(0.5), spread: (at(0.75) - at(0.25)) / at(0.5) };
}

function timeOnce({ run, settle }, repeats) {
  const start = performance.now();
  for (let count = 0; count < repeats; count++) run();
  const elapsed = performance.now() - start;
  settle?.();
  return elapsed / repeats;
}

/** Returns how many runs make a sample. */
function warmUp(contender, { warmUpMs, sampleMs }) {
  let repeats = 1;
  for (let runs = 0, end = performance.now() + warmUpMs; runs < 3 || performance.now() < end; runs++) {
    if (timeOnce(contender, repeats) * repeats < sampleMs && !contender.settle) repeats *= 2;
  }
  return repeats;
}

/**
 * Each contender is `{ run, check, settle? }`. `check` runs it once and throws if the output is
 * wrong. `settle` waits, off the clock, for work that a run left to the GPU.
 */
export async function race(contenders, effort) {
  const entries = Object.entries(contenders).filter(([, contender]) => contender);
  for (const [name, { check }] of entries) {
    if (!check()) throw new Error(`The output of ${name} is wrong.`);
  }
  const repeats = entries.map(([, contender]) => warmUp(contender, effort));
  const samples = entries.map(() => []);
  for (let round = 0; round < effort.rounds; round++) {
    // Engines install optimised code and collect garbage between tasks.
    await new Promise((resolve) => setTimeout(resolve));
    for (let turn = 0; turn < entries.length; turn++) {
      // A different one goes first each round, so that none always inherits the same cache.
      const index = (round % 2 ? round + turn : round + entries.length - turn) % entries.length;
      samples[index].push(timeOnce(entries[index][1], repeats[index]));
    }
  }
  return Object.fromEntries(entries.map(([name], index) => [name, summarise(samples[index])]));
}
