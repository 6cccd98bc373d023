// What kind of file some bytes are.
import { refuse } from "../problem.ts";
import { startOf } from "./text.ts";

export type Kind = "gltf" | "las" | "obj" | "ply" | "stl" | "table" | "json";

const BY_EXTENSION: Record<string, Kind | undefined> = {
  ".glb": "gltf",
  ".gltf": "gltf",
  ".obj": "obj",
  ".ply": "ply",
  ".stl": "stl",
  ".las": "las",
  ".laz": "las",
  ".csv": "table",
  ".tsv": "table",
  ".xyz": "table",
  ".pts": "table",
  ".json": "json",
  ".jsonl": "json",
  ".ndjson": "json",
};

const EXTENSIONS = Object.keys(BY_EXTENSION);

export const kindByName = (name: string): Kind | undefined =>
  BY_EXTENSION[/\.\w+$/.exec(name.toLowerCase())?.[0] ?? ""];

/** By how they start. */
const FOREIGN: [RegExp, string][] = [
  [/^PK[^ -~]{2}/, "a zip archive, or a spreadsheet"],
  [/^(Kaydara FBX|; FBX)/, "an FBX model"],
  [/^DRACO/, "a Draco mesh outside a glTF file"],
  [/^BLENDER/, "a Blender file"],
  [/^(PXR-USDC|#usda)/, "a USD scene"],
  [/^ASTM-E57/, "an E57 point cloud"],
  [/^C?N?OFF\s/, "an OFF mesh"],
  [/^(# \.PCD|VERSION [\d.]+\s+FIELDS )/, "a PCD point cloud"],
  [/^# vtk/, "a VTK data set"],
  [/^ISO-10303/, "a STEP model"],
  // The size of a grid, four lines that place the scanner, and a matrix.
  [/^(\d+ *\r?\n){2}(\S+( \S+){2} *\r?\n){4}(\S+( \S+){3} *\r?\n){4}/, "a PTX scan"],
  [/^\s*<[?!a-z]/i, "XML or HTML"],
  [/^version https:\S+git-lfs/, "a Git LFS pointer, and not the file itself"],
];

function refuseKind(what: string): never {
  return refuse(`it is ${what}: a kind of file that vertexpack does not read. It reads ${EXTENSIONS.join(", ")}.`);
}

export const isWholeBinaryStl = (bytes: Uint8Array, size: number): boolean =>
  size >= 84 && size === 84 + 50 * new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true);

const isGltfJson = (start: string): boolean => /"asset"\s*:\s*\{[^}]*"version"|"bufferView"\s*:/.test(start);

function kindByContent(start: string, isBinaryStl: boolean): Kind {
  if (isBinaryStl) return "stl";
  if (start.startsWith("glTF")) return "gltf";
  if (/^ply\s/.test(start)) return "ply";
  if (/^[ \t]*solid[^]*\bfacet\b/im.test(start)) return "stl";
  if (start.includes("\0") || /[^\t-\r -\uffff]/.test(start.slice(0, 64))) refuseKind("binary");
  if (/^\s*v[ \t]+[-+.\d]/m.test(start)) return "obj";
  if (/^\s*($|(\/[/*].*\s*)*[[{])/.test(start)) return isGltfJson(start) ? "gltf" : "json";
  return /\d"?[ \t]*[,;|\t ][ \t]*"?[-+.]?\d/.test(start) ? "table" : refuseKind("text, but no table, model or JSON");
}

/** By its extension, or else by its content. Of a file of `size` bytes, the first `START_BYTES` are enough. */
export function kindOf(name: string, bytes: Uint8Array, size = bytes.length): Kind {
  const named = kindByName(name);
  const start = startOf(bytes);
  const isBinaryStl = isWholeBinaryStl(bytes, size);
  if (named === "json") return isGltfJson(start) ? "gltf" : named;
  if (size === 0) refuse("it is empty.");
  if (!isBinaryStl && start.startsWith("LASF")) return "las";
  if (/\.ptx$/i.test(name)) refuseKind("a PTX scan");
  const foreign = !isBinaryStl && FOREIGN.find(([pattern]) => pattern.test(start));
  if (foreign) refuseKind(foreign[1]);
  if (named && named !== "gltf" && !start.includes("\0") && /^\s*(\[\s*)?\{\s*"/.test(start))
    refuse("it is JSON, which its extension denies. End its name in .json.");
  return named ?? kindByContent(start, isBinaryStl);
}
