import { element, find, onPress, pause } from "../dom.ts";
import { HEATS, LANES, makeHeats } from "./contenders.ts";

const VERTICES = 250_000;
const WARM_UP_ROUNDS = 3;
const ROUNDS = 15;
/** Browsers blur their timers, so a sample repeats its work for at least this long. */
const SAMPLE_MS = 20;

function sample(run: () => unknown): number {
  const start = performance.now();
  let runs = 0;
  for (; performance.now() - start < SAMPLE_MS; runs++) run();
  return (performance.now() - start) / Math.max(runs, 1);
}

const median = (samples: number[]): number => [...samples].sort((a, b) => a - b)[samples.length >> 1];

function showChart(times: number[][]): void {
  const longest = Math.max(...times.flat());
  const lane = (name: string, time: number | undefined): HTMLElement => {
    const bar = element("div", { className: "bar" });
    bar.style.width = time ? `${(time / longest) * 100}%` : "0";
    return element("div", { className: "lane" }, name, bar, element("output", {}, time ? `${time.toFixed(2)} ms` : ""));
  };
  const heat = (title: string, index: number): HTMLElement[] => [
    element("h3", {}, title),
    ...LANES.map((name, at) => lane(name, times[index]?.[at])),
  ];
  find("#race-chart").replaceChildren(...HEATS.flatMap(heat));
}

function inWords([ours, theirs]: number[], heat: number): string {
  const factor = (Math.max(ours, theirs) / Math.min(ours, theirs)).toFixed(1);
  const [faster, slower] = ours < theirs ? ["vertexpack", "the hand loop"] : ["the hand loop", "vertexpack"];
  return `${HEATS[heat]}, ${faster} was ${factor === "1.0" ? "" : `${factor} times `}as fast as ${slower}.`;
}

export function offerRace(): void {
  const progress = find<HTMLProgressElement>("#race-progress");
  showChart([]);
  onPress(find("#start-race"), async () => {
    progress.value = 0;
    find("#race-result").textContent = "";
    await pause(30);
    const heats = makeHeats(VERTICES);
    const samples = heats.map((lanes) => lanes.map((): number[] => []));
    for (let round = 1; round <= WARM_UP_ROUNDS + ROUNDS; round++) {
      heats.forEach((lanes, heat) => lanes.forEach((run, lane) => samples[heat][lane].push(sample(run))));
      progress.value = round / (WARM_UP_ROUNDS + ROUNDS);
      await pause();
    }
    const medians = samples.map((lanes) => lanes.map((times) => median(times.slice(WARM_UP_ROUNDS))));
    showChart(medians);
    find("#race-result").textContent = medians.map(inWords).join(" ");
  });
}
