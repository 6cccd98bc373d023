// The parts of the explorer that show a layout.
import type { AttributeOptions, Format, Layout } from "vertexpack";
import { element } from "../dom.ts";
import { formatsFor, specOf, type Attribute } from "./dataset.ts";

const TINTS = ["#ffb454", "#6cc6ff", "#8fe0b0", "#d6a4ff", "#ff8f9c", "#e9e37a"];

function tinted<T extends HTMLElement>(part: T, index: number): T {
  part.style.setProperty("--tint", TINTS[index % TINTS.length]);
  return part;
}

function bytesOf({ format, size }: Layout["attributes"][number]): number {
  return format.endsWith("-2") ? 4 : (size * Number(/8|16|32/.exec(format)?.[0] ?? 32)) / 8;
}

/** For each byte of a row, the index of its attribute, or -1 for padding. */
function owners({ attributes, stride }: Layout): number[] {
  const all = Array<number>(stride).fill(-1);
  attributes.forEach((attribute, index) => {
    const bytes = bytesOf(attribute);
    for (let column = 0; column < attribute.columns; column++) {
      const start = attribute.offset + column * Math.ceil(bytes / 4) * 4;
      all.fill(index, start, start + bytes);
    }
  });
  return all;
}

/** The first vertex, in words of four bytes. */
export function showByteMap(map: HTMLElement, layout: Layout, packed: ArrayBuffer): void {
  const [bytes, ownerOf] = [new Uint8Array(packed), owners(layout)];
  const cells = ownerOf.map((owner, at) => {
    const title = `byte ${at}: ${layout.attributes[owner]?.name ?? "padding"}`;
    const cell = element("span", { className: "byte", title }, (bytes[at] ?? 0).toString(16).padStart(2, "0"));
    cell.classList.toggle("padding", owner < 0);
    return owner < 0 ? cell : tinted(cell, owner);
  });
  const words = cells.flatMap((_, at) =>
    at % 4 ? [] : element("span", { className: "word" }, ...cells.slice(at, at + 4)),
  );
  map.replaceChildren(...words);
  const parts = layout.attributes.map(({ name, offset }) => `${name} from byte ${offset}`);
  map.ariaLabel = `One vertex: ${parts.join(", ")}, and ${ownerOf.filter((owner) => owner < 0).length} bytes of padding`;
}

export interface FormatRow {
  root: HTMLElement;
  show(format: Format, error: number): void;
}

export function formatRow(attribute: Attribute, index: number, onChoose: (format: Format) => void): FormatRow {
  const select = element("select", {}, ...formatsFor(attribute).map((format) => new Option(format)));
  const output = element("output");
  select.addEventListener("change", () => onChoose(select.value as Format));
  return {
    root: tinted(element("label", { className: "format" }, element("span", {}, attribute.name), select, output), index),
    show(format, error) {
      if (![...select.options].some(({ value }) => value === format)) select.add(new Option(format));
      select.value = format;
      output.value = error === 0 ? "no error" : `error ${error.toExponential(1)}`;
    },
  };
}

function attributeCode({ format, columns, range }: AttributeOptions): string {
  if (!columns && !range) return `"${format}"`;
  const list = (numbers: unknown): string => JSON.stringify(numbers).replaceAll(",", ", ");
  const lines = [
    `format: "${format}",`,
    ...(columns ? [`columns: ${columns},`] : []),
    ...(range ? ["range: {", `  min: ${list(range.min)},`, `  max: ${list(range.max)},`, "},"] : []),
  ];
  return `{\n${lines.map((line) => `    ${line}\n`).join("")}  }`;
}

export function layoutCode(layout: Layout): string {
  const key = (name: string): string => (/^[a-z]\w*$/i.test(name) ? name : `[${JSON.stringify(name)}]`);
  const lines = Object.entries(specOf(layout)).map(([name, options]) => `  ${key(name)}: ${attributeCode(options)},\n`);
  return `const layout = new Layout({\n${lines.join("")}});`;
}
