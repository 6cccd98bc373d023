import { Layout, type Format } from "vertexpack";
import { showCode } from "../code.ts";
import { element, find, messageOf } from "../dom.ts";
import { createScene, SHADER } from "../scenes/model.ts";
import { Stage } from "../stage.ts";
import { bunnyDataset, fileDataset, fitted, optionsFor, specOf, type Attribute, type Dataset } from "./dataset.ts";
import { formatRow, layoutCode, showByteMap, type FormatRow } from "./views.ts";

function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function glslOf(layout: Layout): string {
  try {
    return layout.glsl();
  } catch (thrown) {
    return `// ${messageOf(thrown)}`;
  }
}

function showFigures({ title, count, attributes }: Dataset, layout: Layout, packed: ArrayBuffer): void {
  const plain = attributes.reduce((sum, { width }) => sum + width * 4, 0);
  const saved = plain - layout.stride;
  const hint = attributes.some(({ name }) => name === "position") ? "" : " Only data with a position is drawn.";
  find("#stride").textContent = `${layout.stride} bytes a vertex`;
  find("#saved").textContent = `${Math.round((saved / plain) * 100)}% less than float32`;
  find("#dataset").textContent =
    `${title}: ${count.toLocaleString("en")} vertices, ${(saved * count).toLocaleString("en")} bytes saved.${hint}`;
  showByteMap(find("#byte-map"), layout, packed);
  showCode(find("#layout-code"), layoutCode(layout));
  showCode(find("#glsl-code"), glslOf(layout));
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
  const stage = new Stage(find(".stage", section), SHADER, createScene);
  const [slider, problem, reset] = [find<HTMLInputElement>("#bound"), find("#problem"), find("#reset")];
  const bunny = bunnyDataset();
  let shown: { dataset: Dataset; layout: Layout; packed: ArrayBuffer; rows: FormatRow[] } | undefined;

  /** Whatever can fail comes first, so that a failure leaves the page as it was. */
  function show(dataset: Dataset, layout: Layout): void {
    const [packed, errors] = [layout.pack(dataset.data), layout.measure(dataset.data)];
    stage.scene.show(dataset, layout);
    stage.refresh();
    const rows = dataset === shown?.dataset ? shown.rows : makeRows(dataset);
    layout.attributes.forEach(({ name, format }, index) => rows[index].show(format, errors[name]));
    showFigures(dataset, layout, packed);
    reset.hidden = dataset === bunny;
    problem.textContent = "";
    shown = { dataset, layout, packed, rows };
  }

  function makeRows({ attributes }: Dataset): FormatRow[] {
    const rows = attributes.map((attribute, index) =>
      formatRow(attribute, index, (format) => choose(attribute, format)),
    );
    find("#formats").replaceChildren(...rows.map(({ root }) => root));
    return rows;
  }

  function choose(attribute: Attribute, format: Format): void {
    if (!shown) return;
    const { dataset, layout } = shown;
    try {
      show(dataset, new Layout({ ...specOf(layout), [attribute.name]: optionsFor(attribute, format) }));
      find("#bound-text").textContent = "not in use";
    } catch (thrown) {
      show(dataset, layout);
      problem.textContent = messageOf(thrown);
    }
  }

  function fit(dataset: Dataset): void {
    const share = 10 ** slider.valueAsNumber;
    show(dataset, fitted(dataset, share));
    const parts = Number((1 / share).toPrecision(2)).toLocaleString("en");
    slider.ariaValueText = find("#bound-text").textContent = `1/${parts} of the extent`;
  }

  slider.addEventListener("input", () => shown && fit(shown.dataset));
  reset.addEventListener("click", () => (fit(bunny), slider.focus()));
  find("#download").addEventListener("click", () => shown && download(`${shown.dataset.title}.bin`, shown.packed));
  find("#download-layout").addEventListener(
    "click",
    () => shown && download(`${shown.dataset.title}.layout.json`, JSON.stringify(shown.layout)),
  );
  onFile(section, (file) => {
    fileDataset(file)
      .then(fit)
      .catch((thrown: unknown) => (problem.textContent = `${file.name}: ${messageOf(thrown)}`));
  });
  fit(bunny);
}
