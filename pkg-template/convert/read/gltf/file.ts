// The JSON and the buffers of a glTF file, checked.
import { GLB_BUFFER, type GLTF } from "@gltf-transform/core";
import { refuse } from "../../problem.ts";
import { parseJson } from "../json/parse.ts";
import type { Input } from "../read.ts";
import { startOf, textOf } from "../text.ts";
import { settleAccessors, type OpenFile } from "./accessors.ts";
import { settleExtensions } from "./extensions.ts";
import { checkFields, checkTargets, DRACO, MESHOPT } from "./schema.ts";

/** More than meshopt can save. */
const MAX_COMPRESSION = 4096;

function chunksOf(bytes: Uint8Array): Uint8Array[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 20) refuse("it is cut off in its header.");
  const version = view.getUint32(4, true);
  const length = view.getUint32(8, true);
  if (version !== 2) refuse(`it is glTF ${version}, and only glTF 2 is read.`);
  if (length > bytes.length)
    refuse(`its header claims ${length} bytes, but the file holds ${bytes.length}. Is it cut off?`);
  const chunks: Uint8Array[] = [];
  for (let at = 12; at + 8 <= length && chunks.length < 2;) {
    const end = at + 8 + view.getUint32(at, true);
    if (end > length) refuse(`the chunk at byte ${at} claims more than the length in the header.`);
    chunks.push(bytes.subarray(at + 8, end));
    at = end;
  }
  return chunks;
}

function parse(bytes: Uint8Array = new Uint8Array()): GLTF.IGLTF {
  const json = parseJson(textOf(bytes)) as GLTF.IGLTF | null;
  if (!json || !/^2\./.test(json.asset?.version)) refuse('it is not glTF 2: asset.version must be "2.0".');
  const { minVersion } = json.asset;
  if (Number(minVersion) > 2) refuse(`it needs glTF ${minVersion}, and only 2.0 is read.`);
  checkFields(json);
  settleExtensions(json);
  return json;
}

function pathOf(uri: string): string {
  let path = uri;
  try {
    path = decodeURIComponent(uri);
  } catch {
    // A bare percent sign stands for itself.
  }
  path = path.replaceAll("\\", "/");
  // An escaped colon is part of a name.
  if (/^[a-z][\w+.-]+:/i.test(uri) || path.startsWith("//"))
    refuse(`the buffer "${uri}" names a host or a scheme, and nothing is ever fetched.`);
  let depth = 0;
  const leaves = path
    .split("/")
    .some((step) => (depth += step === ".." ? -1 : Number(step !== "." && step !== "")) < 0);
  return leaves || /^([a-z]:)?\//i.test(path) || /^[a-z]:/i.test(uri)
    ? refuse(`the buffer "${uri}" is outside the model's folder.`)
    : path;
}

function decodeDataUri(uri: string): Uint8Array {
  try {
    const text = atob(uri.slice(uri.indexOf(",") + 1));
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    return bytes;
  } catch {
    return refuse("a buffer's data URI is not base64.");
  }
}

interface Span {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
}

function checkViews(
  { bufferViews = [], buffers: declared = [] }: GLTF.IGLTF,
  buffers: (Uint8Array | undefined)[],
): void {
  bufferViews.forEach((view, index) => {
    const packed = view.extensions?.[MESHOPT] as (Span & { count: number; byteStride: number }) | undefined;
    const { buffer, byteOffset = 0, byteLength } = packed ?? view;
    const held = buffers[buffer]?.length ?? refuse(`buffers[${buffer}].uri is missing.`);
    if (byteOffset + byteLength > held) {
      const question = held < declared[buffer].byteLength ? " Is that file cut off?" : "";
      refuse(`bufferViews[${index}] claims more than the ${held} bytes of its buffer.${question}`);
    }
    const unpacked = packed ? packed.count * packed.byteStride : byteLength;
    if (unpacked < view.byteLength - 3 || unpacked > byteLength * MAX_COMPRESSION)
      refuse(`bufferViews[${index}] claims more than its compressed bytes can hold.`);
  });
}

/** A file may have its geometry uncompressed as well, and that is then read. */
function needsDraco({ extensions, attributes, indices }: GLTF.IMeshPrimitive, { accessors = [] }: GLTF.IGLTF): boolean {
  const used = [...Object.values(attributes), ...(indices === undefined ? [] : [indices])];
  return extensions?.[DRACO] !== undefined && used.some((index) => accessors[index].bufferView === undefined);
}

/** Targets are read if `packsTargets` is set, or if one has a weight. */
export async function openGltf({ bytes, openBeside }: Input, packsTargets: boolean): Promise<OpenFile> {
  const [text, binary] = startOf(bytes).startsWith("glTF") ? chunksOf(bytes) : [bytes];
  const json = parse(text);
  const resources: Record<string, Uint8Array> = binary ? { [GLB_BUFFER]: Uint8Array.from(binary) } : {};
  const buffers: (Uint8Array | undefined)[] = [];
  for (const [index, buffer] of (json.buffers ?? []).entries()) {
    const { uri, extensions } = buffer;
    // What compressed views would unpack to.
    const isFallback = (extensions?.[MESHOPT] as { fallback?: boolean } | undefined)?.fallback;
    if (isFallback) delete buffer.uri;
    if (!uri || isFallback) {
      buffers.push(index === 0 && !isFallback ? binary : undefined);
      continue;
    }
    buffer.uri = `buffer${index}`;
    buffers.push(
      (resources[buffer.uri] = uri.startsWith("data:") ? decodeDataUri(uri) : await openBeside(pathOf(uri))),
    );
  }
  checkViews(json, buffers);
  const compressed = (json.meshes ?? []).flatMap(({ primitives = [] }) =>
    primitives.filter((each) => needsDraco(each, json)),
  );
  const file = { json, buffers, resources } as OpenFile;
  if (compressed.length > 0) await (await import("./draco.ts")).decodeDraco(compressed, file);
  const hasWeight = [json.meshes ?? [], json.nodes ?? []]
    .flat()
    .some(({ weights }) => Object.values(weights ?? {}).some(Number));
  if (packsTargets || hasWeight) checkTargets(json);
  settleAccessors(file, packsTargets || hasWeight);
  return file;
}
