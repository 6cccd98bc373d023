// The command line's files, read as docs/formats.md describes them.
import { existsSync, readFileSync } from "node:fs";
import { MeshoptDecoder } from "meshoptimizer/decoder";
import { Layout } from "vertexpack";

await MeshoptDecoder.ready;

function decoded(codec, count, size, bytes) {
  const target = new Uint8Array(count * size);
  MeshoptDecoder[codec](target, count, size, bytes);
  return target;
}

/** Bit by bit, so that it shares nothing with the loader. */
function bitRowsOf(bytes, { vertexCount, stride, streams }) {
  const rows = new Uint8Array(vertexCount * stride);
  const bytesFor = (bits) => [1, 2, 4].find((count) => count * 8 >= bits);
  let start = 0;
  for (const { byteLength, fields } of streams) {
    const storedStride = Math.ceil(fields.reduce((sum, [, bits]) => sum + bytesFor(bits), 0) / 4) * 4;
    const stored = decoded("decodeVertexBuffer", vertexCount, storedStride, bytes.subarray(start, start + byteLength));
    start += byteLength;
    for (let row = 0; row < vertexCount; row++) {
      let offset = row * storedStride;
      for (const [firstBit, bits] of fields) {
        for (let bit = 0; bit < bits; bit++) {
          const value = (stored[offset + (bit >> 3)] >> (bit % 8)) & 1;
          rows[row * stride + ((firstBit + bit) >> 3)] |= value << ((firstBit + bit) % 8);
        }
        offset += bytesFor(bits);
      }
    }
  }
  return rows;
}

/** `stem` is the output's path without its extension. */
export function openPacked(stem) {
  const read = (ending) =>
    existsSync(`${stem}.${ending}`) ? Uint8Array.from(readFileSync(`${stem}.${ending}`)) : undefined;
  const [stored, mesh] = ["layout.json", "mesh.json"].map(read).map((bytes) => bytes && JSON.parse(Buffer.from(bytes)));
  const layout = Layout.fromJSON(stored);
  let [vertices, indexBytes] = [read("bin"), read("indices.bin")];
  const Indices = (mesh?.vertexCount ?? vertices.length / layout.stride) > 65535 ? Uint32Array : Uint16Array;
  if (mesh?.compression) {
    const codec = mesh.parts.every(({ mode }) => mode === 4) ? "decodeIndexBuffer" : "decodeIndexSequence";
    vertices = mesh.streams
      ? bitRowsOf(vertices, mesh)
      : decoded("decodeVertexBuffer", mesh.vertexCount, layout.stride, vertices);
    indexBytes &&= decoded(codec, mesh.indexCount, Indices.BYTES_PER_ELEMENT, indexBytes);
  }
  return {
    layout,
    mesh,
    vertices,
    indices: indexBytes && new Indices(indexBytes.buffer),
    columns: layout.unpack(vertices),
  };
}

const rowsOf = ({ indices }, { first, count }) =>
  Array.from({ length: count }, (_, at) => indices?.[first + at] ?? first + at);

/** The value of an attribute at each corner that a part draws. */
export function cornersOf(packed, part, name = "position") {
  const column = packed.columns[name];
  const width = column.length / (packed.vertices.length / packed.layout.stride);
  return rowsOf(packed, part).map((row) => [...column.subarray(row * width, (row + 1) * width)]);
}

/** The bytes of a part's triangles, whatever their order and whichever corner is first. Empty ones are left out. */
export function triangleSet(packed, part) {
  const { stride } = packed.layout;
  const corners = rowsOf(packed, part).map((row) => packed.vertices.subarray(row * stride, (row + 1) * stride).join());
  const triangles = Array.from({ length: corners.length / 3 }, (_, at) => corners.slice(at * 3, at * 3 + 3));
  const turned = ([a, b, c]) =>
    [
      [a, b, c],
      [b, c, a],
      [c, a, b],
    ]
      .map((own) => own.join("|"))
      .sort()[0];
  return triangles
    .filter((own) => new Set(own).size === 3)
    .map(turned)
    .sort();
}

/** Vertices that a first-in, first-out cache of 16 would have to shade. */
export function cacheMisses(indices) {
  const shadedAt = new Map();
  let misses = 0;
  for (const index of indices) if (!(misses - shadedAt.get(index) < 16)) shadedAt.set(index, ++misses);
  return misses;
}

export const withoutBounds = (mesh) =>
  JSON.parse(JSON.stringify(mesh, (key, value) => (key === "bounds" ? undefined : value)));

export const placed = (matrix, [x, y, z = 0]) =>
  [0, 1, 2].map((row) => matrix[row] * x + matrix[row + 4] * y + matrix[row + 8] * z + matrix[row + 12]);

/** Where each corner of the scene is: origin + matrix × position, in doubles. */
export const placesOf = (packed) =>
  packed.mesh.parts.flatMap((part) =>
    part.matrices.flatMap((matrix) =>
      cornersOf(packed, part).map((corner) =>
        placed(matrix, corner).map((number, axis) => number + (packed.mesh.origin?.[axis] ?? 0)),
      ),
    ),
  );

/** The largest error of an attribute, as the report has it. */
export const reportedError = ({ stdout }, name = "position") =>
  Number(new RegExp(`^${name} .* (\\S+) +\\S+$`, "m").exec(stdout)[1]);

export const boundsOf = (points) => ({
  min: [0, 1, 2].map((axis) => points.reduce((least, own) => Math.min(least, own[axis]), Infinity)),
  max: [0, 1, 2].map((axis) => points.reduce((most, own) => Math.max(most, own[axis]), -Infinity)),
});

/** A `fetch` for paths. */
export const fetchFile = async (file) =>
  existsSync(file) ? new Response(readFileSync(file)) : new Response(null, { status: 404 });
