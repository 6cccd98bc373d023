// The manual's code blocks, as things that a test can run.
import { readdirSync, readFileSync } from "node:fs";
import { inRoot } from "../../scripts/lib/shell.js";

export const PAGES = [
  "README.md",
  "CHANGELOG.md",
  "bench/README.md",
  ...readdirSync(inRoot("docs")).map((name) => `docs/${name}`),
]
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: readFileSync(inRoot(name), "utf8").replaceAll("\r", "") }));

/** A block with a `file` after its language is a file that other blocks use. */
export const BLOCKS = PAGES.flatMap(({ name, text }) =>
  [...text.matchAll(/^```(\w*) ?(.*)\n([^]*?)^```$/gm)].map(({ 1: language, 2: file, 3: code, index }) => ({
    title: `${name}:${text.slice(0, index).split("\n").length}`,
    language,
    file,
    code,
  })),
);

const CLAIM = /^( *)(.+); \/\/ (→|throws) (.+)$/gm;

/** Turns `value; // → result` and `call; // throws CODE` into checks, which count themselves. */
export function withChecks(code) {
  const checked = code.replace(CLAIM, (_, indent, subject, kind, wanted) =>
    kind === "→"
      ? `${indent}claim(${subject}, ${wanted});`
      : `${indent}claim(thrownBy(() => ${subject}).code, "${wanted}");`,
  );
  return { checked, claims: code.match(/\/\/ (→|throws)/g)?.length ?? 0 };
}
