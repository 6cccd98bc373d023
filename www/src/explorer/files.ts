// Files in, by the chooser or a drop, and files out, as one download.
import { strToU8, zipSync } from "fflate";
import type { File as Written } from "vertexpack-convert";
import { element, find } from "../dom.ts";

export function onFiles(section: HTMLElement, open: (files: File[]) => void): void {
  const input = find<HTMLInputElement>("#file");
  const take = (files: Iterable<File> | null | undefined): void => {
    const list = [...(files ?? [])];
    if (list.length > 0) open(list);
  };
  input.addEventListener("change", () => {
    take(input.files);
    input.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    section.addEventListener(type, (event) => {
      event.preventDefault();
      section.classList.toggle("dropping", type === "dragover");
      if (type === "drop") take(event.dataTransfer?.files);
    });
  }
}

export function downloadZip(name: string, files: Written[]): void {
  const entries = files.map(
    ([entry, contents]) => [entry, typeof contents === "string" ? strToU8(contents) : contents] as const,
  );
  const href = URL.createObjectURL(
    new Blob([zipSync(Object.fromEntries(entries)).slice()], { type: "application/zip" }),
  );
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
