// The bytes of real models, beside gltfpack's at the same errors.
import { readFileSync } from "node:fs";
import path from "node:path";
import { parseSync } from "@loaders.gl/core";
import { PLYLoader } from "@loaders.gl/ply";
import { Layout } from "vertexpack";
import { meshesIn, MODELS } from "../js-tests/support/models.js";
import { gltfpack, GLTFPACK_ERRORS, inFolder, shareText } from "./gltfpack.js";

const KINDS = {
  position: { remap: true },
  normal: { direction: true },
  tangent: { direction: true },
  uv: { remap: true, default: 0 },
  weights: { sumToOne: true },
};

const boundsFor = (errors) =>
  Object.fromEntries(Object.entries(errors).map(([name, error]) => [name, { error, ...KINDS[name] }]));

async function vertexBytes(name) {
  const meshes = (await meshesIn(name)).map(({ columns }) => columns);
  const bytesIn = (layout) => meshes.reduce((sum, mesh) => sum + layout.weld(mesh).vertices.byteLength, 0);
  const [plain, bits] = [4, "bits"].map((align) => Layout.fitAll(meshes, boundsFor(GLTFPACK_ERRORS[name]), { align }));
  const widths = Object.entries(plain.unpack(new ArrayBuffer(plain.stride)));
  const floats = new Layout(
    Object.fromEntries(widths.map(([key, { length }]) => [key, { format: `float32x${length}`, default: 0 }])),
  );
  const theirs = await inFolder((folder) => gltfpack(name, folder).vertices.length);
  const ours = (layout) => {
    const bytes = bytesIn(layout);
    return `${bytes} in rows of ${layout.stride} ${shareText(bytes, theirs)}`;
  };
  return `float32 ${bytesIn(floats)}, gltfpack ${theirs}, plain formats ${ours(plain)}, bit row ${ours(bits)}`;
}

function splatBytes(name) {
  const { attributes } = parseSync(new Uint8Array(readFileSync(path.join(MODELS, name))).buffer, PLYLoader);
  const bounds = Object.fromEntries(Object.keys(attributes).map((key) => [key, { error: 0.01, remap: true }]));
  const { stride, inputs } = Layout.fit(attributes, bounds, { align: "bits" });
  const numbers = Object.values(attributes).reduce((sum, { size }) => sum + size, 0);
  return `float32 ${numbers * 4} a splat, bit row ${stride} in ${inputs.length} locations`;
}

export const SIZE_FIGURES = {
  ...Object.fromEntries(Object.keys(GLTFPACK_ERRORS).map((name) => [`vertex bytes, ${name}`, () => vertexBytes(name)])),
  "vertex bytes, train-1000.ply": () => splatBytes("train-1000.ply"),
};
