// The map of one vertex.
import type { Layout } from "vertexpack";
import { counted, element } from "../dom.ts";
import { tinted } from "./views.ts";

function bytesOf({ format, size }: Layout["attributes"][number]): number {
  return format.includes("10-10") ? 4 : (size * Number(/8|16|32/.exec(format)?.[0] ?? 32)) / 8;
}

/** For each byte of a row, the index of its attribute, or -1 for padding. */
function byteOwners({ attributes, stride }: Layout): number[] {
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

function cell(layout: Layout, unit: string, at: number, owner: number, text: string): HTMLElement {
  const made = element(
    "span",
    { className: unit, title: `${unit} ${at}: ${layout.attributes[owner]?.name ?? "padding"}` },
    text,
  );
  made.classList.toggle("padding", owner < 0);
  return owner < 0 ? made : tinted(made, owner);
}

const byteCells = (layout: Layout, bytes: Uint8Array): HTMLElement[] =>
  byteOwners(layout).map((owner, at) =>
    cell(layout, "byte", at, owner, (bytes[at] ?? 0).toString(16).padStart(2, "0")),
  );

/** From the lowest bit, with a line before each component. */
function bitCells(layout: Layout, bytes: Uint8Array): HTMLElement[] {
  const used = layout.attributes.flatMap(({ bits = [] }, owner) =>
    bits.flatMap((width) => Array.from({ length: width }, (_, at) => ({ owner, isFirst: at === 0 }))),
  );
  return Array.from({ length: layout.stride * 8 }, (_, at) => {
    const made = cell(layout, "bit", at, used[at]?.owner ?? -1, String((bytes[at >> 3] >> (at & 7)) & 1));
    made.classList.toggle("first", used[at]?.isFirst ?? false);
    return made;
  });
}

/** The first vertex, in words of four bytes. */
export function showMap(map: HTMLElement, layout: Layout, packed: Uint8Array): void {
  const isBitRow = layout.attributes[0].bits !== undefined;
  const [unit, perWord] = isBitRow ? ["bit", 32] : ["byte", 4];
  const cells = (isBitRow ? bitCells : byteCells)(layout, packed);
  map.replaceChildren(
    ...cells.flatMap((_, at) =>
      at % perWord ? [] : element("span", { className: "word" }, ...cells.slice(at, at + perWord)),
    ),
  );
  const parts = layout.attributes.map(({ name, offset, bitOffset }) => `${name} from ${unit} ${bitOffset ?? offset}`);
  const padding = cells.filter(({ classList }) => classList.contains("padding")).length;
  map.ariaLabel = `One vertex: ${parts.join(", ")}, and ${counted(padding, unit)} of padding`;
}
