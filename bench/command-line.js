// The command line: its downloads and index order beside gltfpack's, and its cost on large files.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { MODELS, readGltf } from "../js-tests/support/models.js";
import { cacheMisses, openPacked } from "../js-tests/support/packed-files.js";
import { decodeVertices } from "../pkg/cli/convert.js";
import { inRoot } from "../scripts/lib/shell.js";
import { gltfpack, GLTFPACK_ERRORS, inFolder, shareText } from "./gltfpack.js";
import { summarise } from "./timing.js";

const PRINT_PEAK = "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";

/** Writes ours.bin and the files beside it. */
function convert(input, folder, ...flags) {
  const args = ["--import", PRINT_PEAK, inRoot("pkg", "cli.js"), input, "-o", path.join(folder, "ours.bin"), ...flags];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const peakKiB = Number(stdout.trim().split("\n").at(-1));
  return { seconds: (performance.now() - start) / 1000, megabytes: (peakKiB * 1024) / 1e6 };
}

const gzippedBytes = (buffers) => gzipSync(Buffer.concat(buffers), { level: 9 }).length;

/** Under -cc, gltfpack's directions are only this near. */
const COMPRESSED_DIRECTION_ERROR = 0.016;

function download(name, folder) {
  const theirs = gzippedBytes(Object.values(gltfpack(name, folder, "-cc")));
  const ours = (...flags) => {
    convert(path.join(MODELS, name), folder, ...flags);
    const bytes = gzippedBytes(["ours.bin", "ours.indices.bin"].map((file) => readFileSync(path.join(folder, file))));
    return `${bytes} ${shareText(bytes, theirs)}`;
  };
  const bounds = ["normal", "tangent"]
    .filter((key) => key in GLTFPACK_ERRORS[name])
    .map((key) => `${key}=${COMPRESSED_DIRECTION_ERROR}`);
  const atTheirError = bounds.length > 0 ? `, with its directions ${ours("--smallest", "--fit", bounds.join())}` : "";
  return `gltfpack -cc ${theirs}, --quantize --compress ${ours("--quantize", "--compress")}, --smallest ${ours("--smallest")}${atTheirError}`;
}

const sum = (numbers) => numbers.reduce((total, number) => total + number);

async function misses(name, folder) {
  gltfpack(name, folder);
  const meshes = (await readGltf(path.join(folder, "out.gltf"))).getRoot().listMeshes();
  const lists = meshes.flatMap((mesh) => mesh.listPrimitives()).map((primitive) => primitive.getIndices().getArray());
  const theirs = sum(lists.map(cacheMisses));
  const ours = (flag) => {
    convert(path.join(MODELS, name), folder, "--quantize", flag);
    const { indices, mesh } = openPacked(path.join(folder, "ours"));
    const count = sum(mesh.parts.map(({ first, count }) => cacheMisses(indices.subarray(first, first + count))));
    return `${flag} ${count} ${shareText(count, theirs)}`;
  };
  return `gltfpack ${theirs}, ${["--weld", "--reorder", "--compress"].map(ours).join(", ")}`;
}

export const MODEL_FIGURES = Object.fromEntries(
  Object.entries({ "gzipped download": download, "vertex cache misses": misses }).flatMap(([title, figure]) =>
    Object.keys(GLTFPACK_ERRORS).map((name) => [`${title}, ${name}`, () => inFolder((folder) => figure(name, folder))]),
  ),
);

/** A point of a survey, in metres from its corner. */
const pointAt = (row) => [(row * Math.SQRT2) % 500, (row * Math.PI) % 500, (row * Math.E) % 40];

function plyOfPoints(count) {
  const properties = ["float x", "float y", "float z", "uchar red", "uchar green", "uchar blue"];
  const header = `ply\nformat binary_little_endian 1.0\nelement vertex ${count}\nproperty ${properties.join("\nproperty ")}\nend_header\n`;
  const rows = Buffer.alloc(count * 15);
  for (let row = 0; row < count; row++) {
    pointAt(row).forEach((number, axis) => rows.writeFloatLE(number, row * 15 + axis * 4));
    rows.writeUIntLE((row * 7919) % 2 ** 24, row * 15 + 12, 3);
  }
  return Buffer.concat([Buffer.from(header), rows]);
}

function csvOfPoints(count) {
  const line = (_, row) => {
    const [x, y, z] = pointAt(row);
    return `${(x + 432_000).toFixed(3)},${(y + 5_411_000).toFixed(3)},${z.toFixed(3)},${row % 4096}\n`;
  };
  return `x,y,z,intensity\n${Array.from({ length: count }, line).join("")}`;
}

function growth(folder, name, contentsOf, count, runs) {
  const [input, output] = [name, "ours"].map((file) => path.join(folder, file));
  const [tenth, whole] = [count / 10, count].map((rows) => {
    writeFileSync(input, contentsOf(rows));
    const costs = Array.from({ length: runs }, () => convert(input, folder, "--fit", "position=0.001:remap"));
    if (openPacked(output).columns.position.length !== rows * 3) throw new Error(`The output for ${name} is wrong.`);
    return ["seconds", "megabytes"].map((unit) => summarise(costs.map((cost) => cost[unit])).median);
  });
  const text = ([seconds, megabytes]) => `${seconds.toFixed(2)} s and ${megabytes.toFixed(0)} MB at the peak`;
  const [time, memory] = whole.map((figure, at) => (figure / tenth[at]).toFixed(1));
  return `${text(whole)}: ${time} and ${memory} times those of a tenth (${text(tenth)})`;
}

/** From the bytes of the files to rows, beside --compress, which has no bits to put back. */
async function expansion(folder, count) {
  const input = path.join(folder, "points.ply");
  writeFileSync(input, plyOfPoints(count));
  const medianMs = async (...flags) => {
    convert(input, folder, ...flags);
    const [mesh, layout] = ["mesh", "layout"].map((kind) =>
      JSON.parse(readFileSync(path.join(folder, `ours.${kind}.json`))),
    );
    const bytes = readFileSync(path.join(folder, "ours.bin"));
    const times = [];
    for (let run = 0; run < 11; run++) {
      const start = performance.now();
      await decodeVertices(bytes, mesh, layout.stride);
      times.push(performance.now() - start);
    }
    return summarise(times).median.toFixed(1);
  };
  return `--smallest ${await medianMs("--smallest")} ms, --compress ${await medianMs("--quantize", "--compress")} ms`;
}

export function largeFileFigures(isSmoke) {
  const [rows, runs] = isSmoke ? [1000, 1] : [1_000_000, 3];
  const figure = (name, contentsOf, count) => [
    `${name} of ${count.toLocaleString("en")} rows`,
    () => inFolder((folder) => growth(folder, name, contentsOf, count, runs)),
  ];
  return Object.fromEntries([
    figure("points.ply", plyOfPoints, rows * 5),
    figure("points.csv", csvOfPoints, rows),
    [`expanding ${rows.toLocaleString("en")} coloured points`, () => inFolder((folder) => expansion(folder, rows))],
  ]);
}
