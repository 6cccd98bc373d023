// The text that describes a run.
import { shadersOf } from "vertexpack-convert";
import { showCode } from "../code.ts";
import { counted, element, find, messageOf } from "../dom.ts";
import { shareOf } from "./choices.ts";
import { plainStride } from "./dataset.ts";
import { showMap } from "./map.ts";
import type { Run } from "./run.ts";
import { layoutCode } from "./views.ts";

const sizeOf = (rows: number, bytes: number): string =>
  `${counted(rows, "vertex", "vertices")} in ${counted(bytes, "byte")}`;

function showSizes({ dataset, converted: { layout, vertices, indices, meshFile } }: Run): void {
  const saved = Math.round((1 - layout.stride / plainStride(dataset)) * 100);
  find("#stride").textContent = `${counted(layout.stride, "byte")} a vertex`;
  find("#saved").textContent = `${saved}% less than float32`;
  const indexBytes = indices?.length ?? 0;
  const before = sizeOf(dataset.count, dataset.count * plainStride(dataset) + indexBytes);
  const after = sizeOf(meshFile.vertexCount, vertices.length + indexBytes);
  find("#dataset").textContent = `${dataset.title}: ${before}. ${indices ? "Packed and welded" : "Packed"}: ${after}.`;
}

function showNotes({ dataset: { source, attributes }, warnings }: Run): void {
  const notes = [
    ...(attributes.some(({ name }) => name === "position") ? [] : ["Only data with a position is drawn."]),
    ...(source.notPacked.length > 0 ? [`Not packed: ${source.notPacked.join(", ")}.`] : []),
    ...source.notes,
    ...warnings,
  ];
  find("#notes").replaceChildren(...notes.map((note) => element("p", {}, note)));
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
  const { settings, converted, command } = run;
  const bound = `1/${Number((1 / shareOf(settings)).toPrecision(2)).toLocaleString("en")} of the extent`;
  find("#bound").ariaValueText = find("#bound-text").textContent = bound;
  showSizes(run);
  showNotes(run);
  showMap(find("#byte-map"), converted.layout, converted.vertices);
  showCode(find("#command"), command);
  showCode(find("#layout-code"), layoutCode(converted.layout));
  showShaders(run);
}
