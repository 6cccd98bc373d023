// Data as source text.

const WIDTH = 100;

/** With `<` and `/` escaped where they could end a script element or a comment around the text. */
const stringOf = (text: string): string =>
  JSON.stringify(text)
    .replaceAll("*/", "*\\/")
    .replace(/[<\u2028\u2029]/g, (member) => `\\u${member.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** On one line if it fits, and else with a line for each member. A list of numbers is never broken. */
export function literalOf(value: unknown, indent = ""): string {
  if (typeof value === "string") return stringOf(value);
  if (typeof value !== "object" || value === null) return String(value);
  const inner = `${indent}  `;
  const members = Array.isArray(value)
    ? value.map((item) => literalOf(item, inner))
    : Object.entries(value).flatMap(([key, member]) =>
        member === undefined ? [] : `${key}: ${literalOf(member, inner)}`,
      );
  const [open, close, space] = Array.isArray(value) ? ["[", "]", ""] : ["{", "}", " "];
  const line = `${open}${space}${members.join(", ")}${space}${close}`;
  const isNumbers = Array.isArray(value) && typeof value[0] === "number";
  const fits = indent.length + line.length <= WIDTH && !line.includes("\n");
  return isNumbers || fits
    ? line
    : `${open}\n${members.map((member) => `${inner}${member},\n`).join("")}${indent}${close}`;
}

/** Shader text, line for line. Its names are identifiers, so it has nothing to escape. */
export const shaderLiteralOf = (text: string): string => `\`\\\n${text}\``;

/**
 * Bundlers take the path as it is written, so only what a URL would misread is encoded. Without the query, Vite makes a
 * data URL of a small file, which a Content-Security-Policy may block.
 */
export const urlOf = (path: string): string =>
  `new URL(${stringOf(`${path.replace(/[%#?\\\t\n\r]/g, encodeURIComponent)}?no-inline`)}, import.meta.url)`;
