import { Layout } from "vertexpack";
import { showCode } from "../code.ts";
import { element, find, messageOf } from "../dom.ts";
import { createScene, DRAWN, shaderAround } from "../scenes/model.ts";
import { Stage } from "../stage.ts";
import { choiceOf, fitted, optionsFor, specOf } from "./choices.ts";
import { bunnyDataset, fileDataset, packedBy, plainStride } from "./dataset.ts";
import type { Attribute, Dataset, Packed } from "./dataset.ts";
import { showMap } from "./map.ts";
import { formatRow, layoutCode, offerTabs, type FormatRow } from "./views.ts";

function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function showFigures({ title, count, bytes, attributes }: Dataset, layout: Layout, packed: Packed): void {
  const { vertices, elements } = packed;
  const sizeOf = (rows: number, all: number): string =>
    `${rows.toLocaleString("en")} vertices in ${all.toLocaleString("en")} bytes`;
  const after = sizeOf(vertices.byteLength / layout.stride, vertices.byteLength + (elements?.byteLength ?? 0));
  const hint = attributes.some(({ name }) => name === "position") ? "" : " Only data with a position is drawn.";
  find("#stride").textContent = `${layout.stride} bytes a vertex`;
  find("#saved").textContent = `${Math.round((1 - layout.stride / plainStride(attributes)) * 100)}% less than float32`;
  find("#dataset").textContent =
    `${title}: ${sizeOf(count, bytes)}. ${elements ? "Packed and welded" : "Packed"}: ${after}.${hint}`;
  find("#download-indices").hidden = !elements;
  showMap(find("#byte-map"), layout, vertices);
  showCode(find("#layout-code"), layoutCode(layout));
  showCode(find("#wgsl-code"), wgslOf(layout));
}

function wgslOf(layout: Layout): string {
  try {
    return layout.wgsl();
  } catch (thrown) {
    return `// ${messageOf(thrown)}`;
  }
}

function onFile(section: HTMLElement, open: (file: File) => void): void {
  const input = find<HTMLInputElement>("#file");
  input.addEventListener("change", () => {
    if (input.files?.[0]) open(input.files[0]);
    input.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    section.addEventListener(type, (event) => {
      event.preventDefault();
      section.classList.toggle("dropping", type === "dragover");
      if (type === "drop" && event.dataTransfer?.files[0]) open(event.dataTransfer.files[0]);
    });
  }
}

export function startExplorer(section: HTMLElement): void {
  const stage = new Stage(find(".stage", section), shaderAround("", []), createScene);
  const [slider, problem, reset] = [find<HTMLInputElement>("#bound"), find("#problem"), find("#reset")];
  const [bunny, bitRow] = [bunnyDataset(), find<HTMLInputElement>("#bit-row")];
  const rowOptions = (): { align: 4 | "bits" } => ({ align: bitRow.checked ? "bits" : 4 });
  let shown: { dataset: Dataset; layout: Layout; packed: Packed; rows: FormatRow[] } | undefined;

  /** Links the layout's own GLSL, and returns it. If a name will not do in a shader, it takes only what is drawn. */
  function linkDecoders({ attributes }: Dataset, layout: Layout): string {
    const link = (glsl: string): string => (stage.setShader(shaderAround(glsl, attributes)), glsl);
    try {
      return link(layout.glsl({ decode: "constants" }));
    } catch (thrown) {
      // The words of a bit row cannot be declared in part.
      if (bitRow.checked) throw thrown;
      const drawn = Object.entries(specOf(layout)).filter(([name]) => DRAWN.includes(name));
      const glsl = drawn.length > 0 ? new Layout(Object.fromEntries(drawn)).glsl({ decode: "constants" }) : "";
      // A comment in GLSL must be one line of plain characters.
      return link(`// Only what is drawn, because ${messageOf(thrown).replace(/[^ -[\]-~]+/g, " ")}\n${glsl}`);
    }
  }

  /** Whatever can fail comes first, so that a failure leaves the page as it was. */
  function show(dataset: Dataset, layout: Layout): void {
    const [packed, errors] = [packedBy(layout, dataset), layout.measure(dataset.data)];
    showCode(find("#glsl-code"), linkDecoders(dataset, layout));
    stage.scene.show(stage.program, dataset, layout, packed);
    stage.refresh();
    const rows = dataset === shown?.dataset ? shown.rows : makeRows(dataset);
    const spec = specOf(layout);
    layout.attributes.forEach(({ name }, index) => rows[index].show(choiceOf(spec[name]), errors[name]));
    showFigures(dataset, layout, packed);
    reset.hidden = dataset === bunny;
    problem.textContent = "";
    shown = { dataset, layout, packed, rows };
  }

  function makeRows({ attributes }: Dataset): FormatRow[] {
    const rows = attributes.map((attribute, index) =>
      formatRow(attribute, index, (choice) => choose(attribute, choice)),
    );
    find("#formats").replaceChildren(...rows.map(({ root }) => root));
    return rows;
  }

  function choose(attribute: Attribute, choice: string): void {
    if (!shown) return;
    const { dataset, layout } = shown;
    try {
      show(dataset, new Layout({ ...specOf(layout), [attribute.name]: optionsFor(attribute, choice) }, rowOptions()));
      find("#bound-text").textContent = "not in use";
    } catch (thrown) {
      show(dataset, layout);
      problem.textContent = messageOf(thrown);
    }
  }

  function fit(dataset: Dataset): void {
    const share = 10 ** slider.valueAsNumber;
    show(dataset, fitted(dataset, share, rowOptions().align));
    const parts = Number((1 / share).toPrecision(2)).toLocaleString("en");
    slider.ariaValueText = find("#bound-text").textContent = `1/${parts} of the extent`;
  }

  slider.addEventListener("input", () => shown && fit(shown.dataset));
  bitRow.addEventListener("change", () => {
    try {
      if (shown) fit(shown.dataset);
    } catch (thrown) {
      bitRow.checked = !bitRow.checked;
      problem.textContent = messageOf(thrown);
    }
  });
  offerTabs(find('[role="tablist"]', section));
  reset.addEventListener("click", () => (fit(bunny), slider.focus()));
  const offer = (button: string, ending: string, contents: (layout: Layout, packed: Packed) => BlobPart): void =>
    find(button).addEventListener(
      "click",
      () => shown && download(shown.dataset.title + ending, contents(shown.layout, shown.packed)),
    );
  offer("#download", ".bin", (_, { vertices }) => vertices);
  offer("#download-indices", ".indices.bin", (_, { elements }) => elements?.slice() ?? "");
  offer("#download-layout", ".layout.json", (layout) => JSON.stringify(layout));
  onFile(section, (file) => {
    fileDataset(file)
      .then(fit)
      .catch((thrown: unknown) => (problem.textContent = `${file.name}: ${messageOf(thrown)}`));
  });
  fit(bunny);
}
