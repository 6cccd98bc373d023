// The text that describes a run.
import { shadersOf } from "vertexpack-convert";
import { showCode } from "../code.ts";
import { counted, element, find, messageOf } from "../dom.ts";
import { shareOf } from "./choices.ts";
import { plainStride } from "./dataset.ts";
import { showMap } from "./map.ts";
import { notesOf, splitReport } from "./notes.ts";
import type { Run } from "./run.ts";
import { layoutCode } from "./views.ts";

const sizeOf = (rows: number, bytes: number): string =>
  `${counted(rows, "vertex", "vertices")} in ${counted(bytes, "byte")}`;

function showSizes({ dataset, converted: { layout, meshFile }, vertices, elements }: Run): void {
  const saved = Math.round((1 - layout.stride / plainStride(dataset)) * 100);
  find("#stride").textContent = `${counted(layout.stride, "byte")} a vertex`;
  find("#saved").textContent = `${saved}% less than float32`;
  const indexBytes = elements?.byteLength ?? 0;
  const before = sizeOf(dataset.rows, dataset.rows * plainStride(dataset) + indexBytes);
  const after = sizeOf(meshFile.vertexCount, vertices.length + indexBytes);
  find("#dataset").textContent = `${dataset.title}: ${before}. ${elements ? "Packed and welded" : "Packed"}: ${after}.`;
  find("#on-gpu").textContent = counted(vertices.length + indexBytes, "byte");
}

async function gzippedLength(bytes: Uint8Array = new Uint8Array()): Promise<number> {
  const stream = new Blob([bytes.slice()]).stream().pipeThrough(new CompressionStream("gzip"));
  return bytes.length > 0 ? (await new Response(stream).blob()).size : 0;
}

/** Each run has an element of its own, so a slow answer cannot replace a later one. */
async function showDownload({ converted: { vertices, indices } }: Run): Promise<void> {
  const figure = element("span", {}, "…");
  find("#gzipped").replaceChildren(figure);
  figure.textContent = counted((await gzippedLength(vertices)) + (await gzippedLength(indices)), "byte");
}

function boundText({ settings }: Run): string {
  if (settings.choices.size > 0) return `none for ${[...settings.choices.keys()].join(", ")}: picked by hand`;
  return `1/${Number((1 / shareOf(settings)).toPrecision(2)).toLocaleString("en")} of the extent`;
}

/** As in the module. */
function showShaders({ converted }: Run): void {
  const { layout } = shadersOf(converted.layout);
  showCode(find("#glsl-code"), layout.glsl({ decode: "constants" }));
  try {
    showCode(find("#wgsl-code"), layout.wgsl());
    find("#fit-webgpu").hidden = true;
  } catch (thrown) {
    showCode(find("#wgsl-code"), `// ${messageOf(thrown).replaceAll(". ", ".\n// ")}`);
    find("#fit-webgpu").hidden = false;
  }
}

export function showFigures(run: Run): void {
  const { converted, vertices, command } = run;
  find("#bound").ariaValueText = find("#bound-text").textContent = boundText(run);
  showSizes(run);
  void showDownload(run);
  find("#notes").replaceChildren(...notesOf(run).map((note) => element("p", {}, note)));
  showMap(find("#byte-map"), converted.layout, vertices);
  showCode(find("#report"), splitReport(run).table.join("\n"));
  showCode(find("#command"), command);
  showCode(find("#layout-code"), layoutCode(converted.layout));
  showShaders(run);
}
