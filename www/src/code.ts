// Code boxes, coloured and with a button to copy.
import { element, onPress, pause } from "./dom.ts";

const TOKEN =
  /(\/\/.*)|("(?:[^"\\]|\\.)*")|\b(const|let|new|for|function|return|in|if|else|true|null)\b|\b(\d[\d._]*)\b/;
const KINDS = ["", "comment", "string", "keyword", "number"];

function coloured(code: string): (Node | string)[] {
  return code
    .split(TOKEN)
    .flatMap((text, at) => (text ? [at % 5 ? element("span", { className: KINDS[at % 5] }, text) : text] : []));
}

export function showCode(figure: HTMLElement, code: string): void {
  const title = figure.dataset.title ?? "";
  const copy = element("button", { ariaLabel: `Copy: ${title}` }, "Copy");
  const box = element("pre", { tabIndex: 0 }, ...coloured(code));
  onPress(copy, async () => {
    try {
      await navigator.clipboard.writeText(code);
      copy.textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(box);
      copy.textContent = "Selected";
    }
    await pause(1200);
    copy.textContent = "Copy";
  });
  figure.replaceChildren(element("figcaption", {}, title, copy), box);
}

/** The marked regions of a source file, so that the page shows the very code that runs. */
export function regionsOf(source: string): string {
  const regions = [...source.matchAll(/^( *)\/\/ #region\r?\n([^]*?)\s*\/\/ #endregion/gm)];
  return regions.map(([, indent, code]) => code.replaceAll(new RegExp(`^${indent}`, "gm"), "")).join("\n\n");
}
