// Brings colours to the range from 0 to 1, and a model to glTF's conventions.
import { tablesOf, type Column, type Model } from "../model/model.ts";

/** No HDR colour is taken to be this bright. */
const DARKEST_BYTES = 16;

/** What stands for 1 in some components, as far as their numbers show. */
function divisorOf(columns: Column[], components: number[]): number {
  let most = 0;
  let hasFractions = false;
  let hasLowBytes = false;
  for (const { data, size } of columns) {
    for (const component of components.filter((each) => each < size)) {
      for (let at = component; at < data.length; at += size) {
        if (data[at] > most) most = data[at];
        if (data[at] % 1) hasFractions = true;
        if (data[at] & 255) hasLowBytes = true;
      }
    }
  }
  if (hasFractions) return most >= DARKEST_BYTES && most < 256 ? 255 : 1;
  if (most <= 1 || most > 65535) return 1;
  // LAS has 16 bits, to which many writers bring a byte by multiplying it by 256.
  return most <= 255 ? 255 : hasLowBytes ? 65535 : 255 * 256;
}

const columnsNamed = (name: string, { parts }: Model): Column[] =>
  tablesOf(parts).flatMap((columns) => columns.get(name) ?? []);

/** Divides all colours of a file alike. */
export function scaleColours(model: Model): void {
  const columns = columnsNamed("color", model).filter(({ size }) => size > 1);
  if (columns.length === 0 || model.conventions === "gltf") return;
  const stated = columns[0].full ?? [];
  const guess = (...components: number[]): number =>
    divisorOf(
      columns,
      components.filter((component) => !stated[component]),
    );
  // An alpha may be a fraction beside bytes, or a byte beside fractions.
  const isWhole = (): boolean => columns.every(({ data }) => data.every((number) => !(number % 1)));
  const [colour, alpha] =
    columns[0].size > 3 && isWhole() ? [guess(0, 1, 2, 3), guess(0, 1, 2, 3)] : [guess(0, 1, 2), guess(3)];
  const divisors = [colour, colour, colour, alpha].map((divisor, component) => stated[component] || divisor);
  for (const { data, size } of columns) for (let at = 0; at < data.length; at++) data[at] /= divisors[at % size] ?? 1;
  if (colour > 1) model.notes.push(`Colours were divided by ${colour}.`);
  else if (alpha > 1) model.notes.push(`Alpha was divided by ${alpha}.`);
}

const linearOf = (srgb: number): number => (srgb <= 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4);

/** One buffer can have only one origin of v, and one colour space. */
export function matchGltf(model: Model): void {
  const uvs = columnsNamed("uv", model).filter(({ size }) => size > 1);
  for (const { data, size } of uvs) for (let at = 1; at < data.length; at += size) data[at] = 1 - data[at];
  const colours = columnsNamed("color", model);
  for (const { data, size } of colours)
    for (let at = 0; at < data.length; at++) if (at % size < 3) data[at] = linearOf(data[at]);
  if (uvs.length > 0) model.notes.push("v was turned over, as glTF has it.");
  if (colours.length > 0) model.notes.push("Colours were made linear, as glTF has them.");
}
