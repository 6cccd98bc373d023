// The parts of the explorer that show a layout.
import type { AttributeOptions, Layout } from "vertexpack";
import { roundedUp } from "vertexpack-convert";
import { element, find } from "../dom.ts";
import { choicesFor } from "./choices.ts";
import type { Surveyed } from "./dataset.ts";

const TINTS = ["#ffb454", "#6cc6ff", "#8fe0b0", "#d6a4ff", "#ff8f9c", "#e9e37a"];

export function tinted<T extends HTMLElement>(part: T, index: number): T {
  part.style.setProperty("--tint", TINTS[index % TINTS.length]);
  return part;
}

export interface FormatRow {
  root: HTMLElement;
  show(choice: string, error: number): void;
}

export function formatRow(attribute: Surveyed, index: number, onChoose: (choice: string) => void): FormatRow {
  const select = element("select");
  const choices = choicesFor(attribute);
  const output = element("output");
  select.addEventListener("change", () => onChoose(select.value));
  return {
    root: tinted(element("label", { className: "format" }, element("span", {}, attribute.name), select, output), index),
    show(choice, error) {
      select.replaceChildren(...[...new Set([...choices, choice])].map((item) => new Option(item)));
      select.value = choice;
      output.value = error === 0 ? "no error" : `error ${roundedUp(error)}`;
    },
  };
}

function attributeCode({ range, ...others }: AttributeOptions): string {
  const given = Object.entries(others).filter(([, value]) => value !== undefined);
  if (given.length === 1 && !range) return `"${others.format}"`;
  const list = (numbers: unknown): string => JSON.stringify(numbers).replaceAll(",", ", ");
  const lines = [
    ...given.map(([key, value]) => `${key}: ${JSON.stringify(value)},`),
    ...(range ? ["range: {", `  min: ${list(range.min)},`, `  max: ${list(range.max)},`, "},"] : []),
  ];
  return `{\n${lines.map((line) => `    ${line}\n`).join("")}  }`;
}

export function layoutCode(layout: Layout): string {
  const key = (name: string): string => (/^[a-z]\w*$/i.test(name) ? name : `[${JSON.stringify(name)}]`);
  const lines = layout
    .toJSON()
    .attributes.map(
      ({ name, format, columns, integer, range, encoding }) =>
        `  ${key(name)}: ${attributeCode({ format, columns, integer, range, encoding })},\n`,
    );
  return `const layout = new Layout({\n${lines.join("")}}${layout.toJSON().align === "bits" ? ', { align: "bits" }' : ""});`;
}

/** Makes each tab show its panel, and hide the others. */
export function offerTabs(list: HTMLElement): void {
  const tabs = [...list.children];
  list.addEventListener("click", ({ target }) => {
    if (!tabs.includes(target as Element)) return;
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === target);
      find(`#${tab.getAttribute("aria-controls")}`).hidden = tab !== target;
    }
  });
}
