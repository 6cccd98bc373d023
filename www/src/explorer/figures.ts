// The text that describes a run.
import { Layout } from "vertexpack";
import { shadersOf } from "vertexpack-convert";
import { showCode } from "../code.ts";
import { counted, element, find, messageOf } from "../dom.ts";
import { showMap } from "./map.ts";
import { notesOf, splitReport } from "./notes.ts";
import type { Run } from "./run.ts";
import { shareOf } from "./settings.ts";
import { layoutCode } from "./views.ts";

const sizeOf = (rows: number, bytes: number): string =>
  `${counted(rows, "vertex", "vertices")} in ${counted(bytes, "byte")}`;

function showSizes({ dataset, layout, meshFile, gpuBytes: { vertices, indices } }: Run): void {
  const plainStride = dataset.attributes.reduce((sum, { width }) => sum + width * 4, 0);
  find("#stride").textContent = `${counted(layout.stride, "byte")} a vertex`;
  find("#saved").textContent = `${Math.round((1 - layout.stride / plainStride) * 100)}% less than float32`;
  const before = sizeOf(dataset.rows, dataset.rows * plainStride + indices);
  const after = sizeOf(meshFile.vertexCount, vertices + indices);
  find("#dataset").textContent = `${dataset.title}: ${before}. ${indices ? "Packed and welded" : "Packed"}: ${after}.`;
  find("#on-gpu").textContent = counted(vertices + indices, "byte");
}

async function gzippedLength(bytes: Uint8Array): Promise<number> {
  const stream = new Blob([bytes.slice()]).stream().pipeThrough(new CompressionStream("gzip"));
  return bytes.length > 0 ? (await new Response(stream).blob()).size : 0;
}

/** Each run has an element of its own, so a slow answer cannot replace a later one. */
async function showDownload({ files }: Run): Promise<void> {
  const figure = element("span", {}, "…");
  find("#gzipped").replaceChildren(figure);
  const lengths = await Promise.all(
    files.flatMap(([, contents]) => (typeof contents === "string" ? [] : gzippedLength(contents))),
  );
  figure.textContent = counted(
    lengths.reduce((sum, length) => sum + length),
    "byte",
  );
}

function boundText({ settings }: Run): string {
  if (settings.formats.size > 0) return `none for ${[...settings.formats.keys()].join(", ")}: picked by hand`;
  return `1/${Number((1 / shareOf(settings)).toPrecision(2)).toLocaleString("en")} of the extent`;
}

/** Under the names that the module has. */
function showShaders(given: Layout): void {
  const { layout } = shadersOf(given);
  showCode(find("#glsl-code"), layout.glsl());
  try {
    showCode(find("#wgsl-code"), layout.wgsl());
    find("#fit-webgpu").hidden = true;
  } catch (thrown) {
    showCode(find("#wgsl-code"), `// ${messageOf(thrown).replaceAll(". ", ".\n// ")}`);
    find("#fit-webgpu").hidden = false;
  }
}

export function showFigures(run: Run): void {
  const layout = Layout.fromJSON(run.layout);
  find("#bound").ariaValueText = find("#bound-text").textContent = boundText(run);
  showSizes(run);
  void showDownload(run);
  find("#notes").replaceChildren(...notesOf(run).map((note) => element("p", {}, note)));
  showMap(find("#byte-map"), layout, run.firstRow);
  showCode(find("#report"), splitReport(run).table.join("\n"));
  showCode(find("#command"), run.command);
  showCode(find("#layout-code"), layoutCode(layout));
  showShaders(layout);
}
