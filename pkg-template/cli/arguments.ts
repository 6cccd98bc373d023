import { parseArgs } from "node:util";
import { isModuleName } from "../convert/files/module/write.ts";
import { badUsage } from "../convert/problem.ts";
import { MAX_TEXT_MIB } from "../convert/read/text.ts";
import { MAX_BINARY_GIB, MAX_JSON_MIB } from "./input.ts";

export const HELP = `Usage: vertexpack [input...] -o <output.bin> [options]

Packs vertex data into <output.bin>, and writes <output>.layout.json and <output>.mesh.json beside
it. Indices go to <output>.indices.bin.

  input                 JSON rows, JSON columns or JSON Lines, up to ${MAX_JSON_MIB} MiB. A table (.csv,
                        .tsv, .xyz) or a .gltf, up to ${MAX_TEXT_MIB} MiB. Another model (.glb, .obj, .ply,
                        .stl, .las, .laz), up to ${MAX_BINARY_GIB} GiB. Without it, or with "-", standard
                        input. Several inputs become one file with one layout.
  -o, --output <file>   Where the rows go. It ends in .bin.
      --smallest        The least GPU memory, with a small download: --quantize, --align bits
                        and --compress, with the rows stored in whole bytes.
  -q, --quantize        Small formats for position, normal, tangent, uv, uv1, color, joints and
                        weights, as fine as gltfpack's defaults.
      --precision <n>   Every attribute that has fractions within this share of its extent, such
                        as 0.0001. Beside --quantize, it takes the place of the position's bound.
  -f, --fit <bounds>    The smallest formats within these errors. A JSON file, or inline:
                        position=0.001:remap,normal=0.005,joints=integer
                        An inline bound joins these with colons: an error or 0.1/0.1/2, relative,
                        relative=each, remap, remap=uniform, integer, direction, sumToOne, clamp,
                        optional, size=3, format=unorm8x4, default=0/0/0/1, from=east/north/height.
                        Where there is no bound, nothing that float32 keeps is lost.
  -l, --layout <layout> Your own formats. A JSON file with a spec or a stored layout, or inline:
                        position=float32x3,normal=snorm8x3
      --align 4|1|bits  Pad attributes to 4 bytes, do not pad them, or make a bit row.
      --target webgl|webgpu
                        What must be able to read the fitted formats.
      --rename <names>  New names for columns, attributes or keys, before anything else:
                        Easting=x,Northing=y,Elevation=z or column4=red or vertices=position
      --mode points|lines|triangles|line-strip|triangle-strip
                        What rows without indices are, or the flat indices of JSON.
      --delimiter <d>   The separator of a table: tab, semicolon, bar, comma, space or a sign.
      --origin <x,y,z>  The point that positions are measured from. Without it, a scene that is too
                        far from zero for float32 gets one. 0,0,0 turns that off.
      --morph all|<a,b> Pack these morph targets of a glTF too, by name or number.
  -w, --weld            Keep one of each distinct row, and write indices: 16-bit ones, or 32-bit
                        ones for more than 65,535 rows.
      --reorder         Weld, drop unused rows and empty triangles, and order each part for the
                        vertex cache.
      --compress        Reorder, and encode for meshoptimizer's decoder.
      --emit <file>     Also write an ES module (.js, .mjs or .ts) that draws the files with no library.
  -h, --help            Show this text.
  -v, --version         Show the version.

Exit codes: 0 done, 1 bad input or a file error, 2 bad usage.`;

const OPTIONS = {
  output: { type: "string", short: "o" },
  layout: { type: "string", short: "l" },
  fit: { type: "string", short: "f" },
  quantize: { type: "boolean", short: "q" },
  align: { type: "string" },
  target: { type: "string" },
  rename: { type: "string" },
  mode: { type: "string" },
  delimiter: { type: "string" },
  origin: { type: "string" },
  precision: { type: "string" },
  morph: { type: "string" },
  smallest: { type: "boolean" },
  weld: { type: "boolean", short: "w" },
  reorder: { type: "boolean" },
  compress: { type: "boolean" },
  emit: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

type Arguments = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

export function readArguments(given: string[]): Arguments {
  // An origin may start with a minus sign, which would pass for a flag.
  const args = given.flatMap((word, at) =>
    given[at - 1] === "--origin" ? [] : word === "--origin" ? `${word}=${given[at + 1] ?? ""}` : word,
  );
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw badUsage(`${(error as Error).message.split(/\.\s/)[0].replace(/\.$/, "")}.`);
  }
}

/** The flags, and the inputs, of which "-" is standard input. */
export type Command = Arguments["values"] & { inputs: string[]; output: string };

export function commandOf({ values, positionals }: Arguments): Command {
  const { output, layout, emit } = values;
  const inputs = positionals.length > 0 ? positionals : ["-"];
  if (inputs.indexOf("-") !== inputs.lastIndexOf("-")) throw badUsage("standard input can be read only once.");
  if (positionals.length === 0 && process.stdin.isTTY) throw badUsage("give an input file, or pipe the data in.");
  if (!output || !/[^/\\]\.bin$/i.test(output))
    throw badUsage("give an output file that ends in .bin, as in -o geometry.bin.");
  if (emit !== undefined && !isModuleName(emit)) throw badUsage("--emit takes a file that ends in .js, .mjs or .ts.");
  const fitting = (["fit", "quantize", "precision", "target"] as const).find((flag) => values[flag] !== undefined);
  if (layout !== undefined && fitting) throw badUsage(`give --layout or --${fitting}, not both.`);
  return { ...values, inputs, output };
}
