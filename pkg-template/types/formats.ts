type Side = 2 | 3 | 4;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type NormalisedWidth = Digit | `1${Digit}` | `2${0 | 1 | 2 | 3 | 4}`;
type IntegerWidth = Digit | `${1 | 2}${Digit}` | `3${0 | 1 | 2}`;
type Kind = "unorm" | "snorm" | "uint" | "sint";

/** Most of these need a bit row. */
type BitScalar = Exclude<`${"unorm" | "snorm"}${NormalisedWidth}`, "snorm1"> | `${"uint" | "sint"}${IntegerWidth}`;

/** For a bit row: a width for each component. */
type ListedWidths = `${Kind}${number}-${number}${"" | `-${number}` | `-${number}-${number}`}`;

/** A format of one component. */
export type ScalarFormat = "float32" | "float16" | `${"unorm" | "snorm"}32` | BitScalar;

/** How a value is stored. docs/formats.md has the range and the error of each. */
export type Format =
  | ScalarFormat
  | `${ScalarFormat}x${Side}`
  | `${"unorm" | "snorm" | "uint" | "sint"}10-10-10-2`
  | `${"unorm" | "snorm"}10-10-10`
  | ListedWidths
  | `mat${Side}`
  | `mat${Side}x${Side}`;

type Small = `${"unorm" | "snorm" | "uint" | "sint"}${8 | 16}` | "float16";
type Wide = "float32" | "uint32" | "sint32";

/** The formats that WebGPU has too. */
export type WebGpuFormat = Small | `${Small}x${2 | 4}` | Wide | `${Wide}x${Side}` | `${"unorm" | "snorm"}10-10-10-2`;
