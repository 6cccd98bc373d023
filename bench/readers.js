// Reading OBJ, PLY and STL, beside three.js's loaders and the readers of earlier releases.
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import path from "node:path";
import { inRoot } from "../scripts/lib/shell.js";
import { inFolder } from "./gltfpack.js";
import { summarise } from "./timing.js";

/** A hilly square of two triangles for each vertex. */
function terrain(vertices) {
  const side = Math.round(Math.sqrt(vertices));
  const positions = Array.from({ length: side ** 2 }, (_, at) => [
    (at % side) / 7,
    Math.sin(at),
    Math.floor(at / side) / 7,
  ]);
  const cells = [...positions.keys()].filter((at) => at % side < side - 1 && at < side * (side - 1));
  return {
    positions,
    faces: cells.flatMap((at) => [
      [at, at + side, at + 1],
      [at + 1, at + side, at + side + 1],
    ]),
  };
}

const digits = (numbers) => numbers.map((own) => own.toFixed(6)).join(" ");
const bytesOf = (Type, numbers) => Buffer.from(Type.from(numbers).buffer);

const plyHeader = (format, { positions, faces }) =>
  `ply\nformat ${format} 1.0\nelement vertex ${positions.length}\nproperty float x\nproperty float y\nproperty float z\n` +
  `element face ${faces.length}\nproperty list uchar int vertex_indices\nend_header\n`;

const WRITERS = {
  "text.obj": ({ positions, faces }) =>
    positions.map((own) => `v ${digits(own)}\nvt ${digits(own.slice(1))}\nvn ${digits(own.toReversed())}\n`).join("") +
    faces
      .map(
        (own) =>
          `f ${own
            .map((at) =>
              Array(3)
                .fill(at + 1)
                .join("/"),
            )
            .join(" ")}\n`,
      )
      .join(""),
  "text.ply": (mesh) =>
    [
      plyHeader("ascii", mesh),
      ...mesh.positions.map((own) => `${digits(own)}\n`),
      ...mesh.faces.map((own) => `3 ${own.join(" ")}\n`),
    ].join(""),
  "binary.ply": (mesh) =>
    Buffer.concat([
      Buffer.from(plyHeader("binary_little_endian", mesh)),
      bytesOf(Float32Array, mesh.positions.flat()),
      ...mesh.faces.flatMap((own) => [Buffer.of(3), bytesOf(Int32Array, own)]),
    ]),
  "text.stl": ({ positions, faces }) => {
    const facet = (own) =>
      `facet normal 0 1 0\nouter loop\n${own.map((at) => `vertex ${digits(positions[at])}\n`).join("")}endloop\nendfacet\n`;
    return `solid hills\n${faces.map(facet).join("")}endsolid hills\n`;
  },
  "binary.stl": ({ positions, faces }) =>
    Buffer.concat([
      Buffer.alloc(80),
      bytesOf(Uint32Array, [faces.length]),
      ...faces.flatMap((own) => [
        bytesOf(Float32Array, [0, 1, 0, ...own.flatMap((at) => positions[at])]),
        Buffer.alloc(2),
      ]),
    ]),
};

/** Each reading has a process of its own, as on the command line. */
function cost(reader, file, corners) {
  const { stdout, stderr } = spawnSync(process.execPath, [inRoot("bench", "read-once.js"), reader, file], {
    encoding: "utf8",
  });
  const result = stdout ? JSON.parse(stdout) : {};
  if (result.corners !== corners) throw new Error(`${reader} misread ${file}. ${stderr}`);
  return result;
}

const readersIn = (pkg) => ["convert.js", "readers.js"].map((name) => path.join(pkg, "cli", name)).find(existsSync);

function race(file, rivals, vertices, runs) {
  const medians = (count, readers) => {
    const mesh = terrain(count);
    writeFileSync(file, WRITERS[path.basename(file)](mesh));
    const rounds = Array.from({ length: runs }, () =>
      readers.map((reader) => cost(reader, file, mesh.faces.length * 3)),
    );
    return readers.map((_, at) =>
      ["ms", "megabytes"].map((unit) => summarise(rounds.map((round) => round[at][unit])).median),
    );
  };
  const own = readersIn(inRoot("pkg"));
  const [tenth] = medians(vertices / 10, [own]);
  const [ours, ...theirs] = medians(vertices, [own, ...Object.values(rivals)]);
  const [time, memory] = ours.map((figure, at) => (figure / tenth[at]).toFixed(1));
  const ratios = Object.keys(rivals).map((name, at) => `${name} ${(theirs[at][0] / ours[0]).toFixed(2)}`);
  return `${ours[0].toFixed(0)} ms and ${ours[1].toFixed(0)} MB: ${time} and ${memory} times those of a tenth; ${ratios.join(", ")}`;
}

/** `releases` has the folder of each earlier commit. */
export function readerFigures(isSmoke, releases) {
  const earlier = Object.entries(releases).map(([commit, folder]) => [commit, readersIn(path.join(folder, "pkg"))]);
  const rivals = { "three.js": "three", ...Object.fromEntries(earlier.filter(([, readers]) => readers)) };
  const [vertices, runs] = isSmoke ? [1000, 1] : [250_000, 7];
  return Object.fromEntries(
    Object.keys(WRITERS).map((name) => [
      `reading ${name}`,
      () => inFolder((folder) => race(path.join(folder, name), rivals, vertices, runs)),
    ]),
  );
}
