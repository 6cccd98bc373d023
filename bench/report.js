// Results as lines of text.

const duration = (ms) => (ms < 1 ? `${(ms * 1000).toPrecision(3)} µs` : `${Number(ms.toPrecision(3))} ms`);

export const timeText = ({ median, spread }) => `${duration(median)} ±${Math.round(spread * 50)}%`;

/** Of contenders named "x" and "x#2", only the faster is shown. */
function fastestByName(times) {
  const fastest = new Map();
  for (const [variant, time] of Object.entries(times)) {
    const [name] = variant.split("#");
    if (!(fastest.get(name)?.median < time.median)) fastest.set(name, time);
  }
  return fastest;
}

export function raceText(title, { vertexpack, ...others }) {
  const ratios = [...fastestByName(others)].map(
    ([name, time]) => `${name} ${(time.median / vertexpack.median).toFixed(2)}× (${timeText(time)})`,
  );
  return `${title.padEnd(42)}${timeText(vertexpack).padEnd(15)}${ratios.map((text) => text.padEnd(34)).join(" ")}`.trimEnd();
}

export const LEGEND =
  "Each line has vertexpack's median time, then each other contender's time as a multiple of it:\n" +
  "above 1, vertexpack is faster. ± is half the interquartile range.";
