import { parseObj } from "vertexpack:parsers";
import { IDENTITY, POINTS, refuse, TRIANGLES, type Model, type Part, type Surroundings } from "./model.ts";
import { columnsOf, withParsers } from "./parsers.ts";
import { textOf } from "./text.ts";

/** Statements that draw something other than faces. The parser would make triangles of some. */
const OTHER_SHAPES = { l: "lines", p: "points", curv: "curves", surf: "surfaces" };

const countOf = (text: string, keyword: string): number =>
  text.match(new RegExp(`^[ \\t]*${keyword}[ \\t]`, "gm"))?.length ?? 0;

/** The parser gives only the vertices that a face uses, so each gets a face of its own. */
function pointFaces(text: string): string {
  const count = countOf(text, "v");
  const [hasUvs, hasNormals] = ["vt", "vn"].map((keyword) => countOf(text, keyword) === count);
  const face = (index: number): string => `\nf ${index}/${hasUvs ? index : ""}/${hasNormals ? index : ""}`;
  return Array.from({ length: count }, (_, at) => face(at + 1)).join("");
}

/** The parser skips a face of two corners, and reads one of one as a triangle. */
function checkFaces(text: string): void {
  const short = /^[ \t]*f([ \t]+\S+){0,2}[ \t]*$/m.exec(text);
  if (short)
    refuse(`line ${text.slice(0, short.index).split("\n").length}: a face needs three corners. Is the file cut off?`);
}

export async function readObj(bytes: Uint8Array, { progress }: Surroundings): Promise<Model> {
  const whole = textOf(bytes)
    .replace(/^([ \t]*[vf].*?)#.*/gm, "$1")
    .replaceAll("\\\n", " ");
  const text = whole.replace(/^[ \t]*(l[ \t].*|mtllib.*|usemtl[ \t]*$)/gm, "").replace(/^usemtl\t/gm, "usemtl ");
  checkFaces(text);
  const isPoints = countOf(text, "f") === 0;
  const materials = [...new Set(Array.from(text.matchAll(/^[ \t]*usemtl (.*)/gm), ([, name]) => name.trim()))];
  const source = new TextEncoder().encode(isPoints ? text + pointFaces(text) : text);
  const parts = (await withParsers(() => parseObj(source, materials, progress))).map(
    ({ name, material, columns, triangles }): Part => ({
      name: name === "unnamed_object" ? "" : name,
      mode: isPoints ? POINTS : TRIANGLES,
      material,
      matrices: [IDENTITY],
      columns: columnsOf(columns),
      indices: isPoints ? undefined : triangles,
    }),
  );
  const others = Object.entries(OTHER_SHAPES).filter(
    ([keyword]) => countOf(whole, keyword) > 0 && !(isPoints && keyword === "p"),
  );
  return { parts, notPacked: others.map(([, shapes]) => shapes), notes: [], needsWeld: !isPoints };
}
