// What the attributes of the geometry are like, as a fit with no error finds them.
import { Layout, type AttributeInfo, type FitBound } from "../index.ts";
import { boxOf, type Box } from "../readers/box.ts";
import { missedIn, type Bounds } from "./finest.ts";
import type { Geometry } from "./geometry.ts";

export interface Surveyed {
  name: string;
  /** The format that it gets with no bound. */
  exact: AttributeInfo;
  width: number;
  /** Rounded to that format. */
  box: Box;
  /** Its numbers are whole, and that format keeps them all. */
  isWhole: boolean;
  /** Its whole numbers are too large for float32, so the shader has to read integers. */
  needsInteger: boolean;
  isFinite: boolean;
  /** It is a normal or a tangent, and every one has length 1. */
  isDirection: boolean;
}

type Values = Float32Array | Int32Array | Uint32Array;

const DIRECTION_WIDTHS = new Map([
  ["normal", 3],
  ["tangent", 4],
]);

function surveyed(exact: AttributeInfo, values: Values, rows: number, error: number, bound: FitBound = {}): Surveyed {
  const width = values.length / rows;
  const isUnit = (_: number, at: number): boolean =>
    at % width > 0 || Math.abs(Math.hypot(values[at], values[at + 1], values[at + 2]) - 1) < 1e-3;
  return {
    name: exact.name,
    exact,
    width,
    box: boxOf({ data: values, size: width }),
    // Far from zero, float32 makes every number whole. The error tells those from the file's own.
    isWhole: error === 0 && !bound.remap && values.every(Number.isInteger),
    needsInteger: bound.integer === true,
    isFinite: values.every(Number.isFinite),
    isDirection: DIRECTION_WIDTHS.get(exact.name) === width && values.every(isUnit),
  };
}

/** For whole numbers that not even 32-bit integers hold. */
const NEARLY_EXACT: FitBound = { error: 1e-6, relative: true, remap: true };

/** The library refuses to round such numbers unasked, so they get a bound. */
function fitUnlessTooLarge(data: object, bounds: Bounds): { layout: Layout; bounds: Bounds } {
  try {
    return { layout: Layout.fit(data, bounds), bounds };
  } catch (thrown) {
    const name = missedIn(thrown);
    if (name === undefined || bounds[name]?.remap) throw thrown;
    return fitUnlessTooLarge(data, { ...bounds, [name]: { ...bounds[name], ...NEARLY_EXACT } });
  }
}

/** Integers that lose digits only because a shader reads them as floats are fitted again, to be read as integers. */
function fitExactly(data: object, given: Bounds): { layout: Layout; bounds: Bounds; errors: Record<string, number> } {
  const { layout, bounds } = fitUnlessTooLarge(data, given);
  const errors = layout.measure(data);
  const lossy = layout.attributes.filter(
    ({ name, format }) => format.includes("int") && errors[name] > 0 && !bounds[name]?.integer,
  );
  if (lossy.length === 0) return { layout, bounds, errors };
  const asIntegers = Object.fromEntries(lossy.map(({ name }) => [name, { ...bounds[name], integer: true }]));
  return fitExactly(data, { ...bounds, ...asIntegers });
}

export function survey({ data }: Geometry, given: Bounds = {}): { rows: number; attributes: Surveyed[] } {
  const { layout, bounds, errors } = fitExactly(data, given);
  const packed = layout.pack(data);
  const rows = packed.byteLength / layout.stride;
  const columns = layout.unpack(packed);
  const attributes = layout.attributes.map((own) =>
    surveyed(own, columns[own.name], rows, errors[own.name], bounds[own.name]),
  );
  return { rows, attributes };
}
