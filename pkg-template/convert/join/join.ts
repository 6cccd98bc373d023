// The parts of all inputs as one table of rows, and one list of indices.
import { MODES, type Job } from "../job.ts";
import { withoutFanOrLoop } from "../model/lists.ts";
import { LINES, numbersLike, POINTS, RESTART, rowsOf, tablesOf, TRIANGLES } from "../model/model.ts";
import type { Column, Columns, JoinedModel, JoinedPart, Model, Part, Span } from "../model/model.ts";
import { USUAL } from "../model/names.ts";
import { Doubt, refuse } from "../problem.ts";
import { matchGltf } from "./colours.ts";
import { fillNotes, fillOf, namesIn, withDirections } from "./fill.ts";

/** Each row gets every attribute, so a few parts with unlike ones could ask for any amount of memory. */
const MAX_NUMBERS = 2 ** 29;

function joinColumn(name: string, tables: Columns[], rows: number, job: Job): Column {
  const given = tables.flatMap((columns) => columns.get(name) ?? []);
  const size = given.reduce((widest, column) => Math.max(widest, column.size), 0);
  // The w of a position is 1.
  const fills = Array.from({ length: size }, (_, at) => (name === "position" && at === 3 ? 1 : fillOf(name, at, job)));
  for (const column of given) column.missing?.forEach((place) => (column.data[place] = fills[place % column.size]));
  if (tables.length === 1) return given[0];
  const data = numbersLike(given, size * rows);
  let at = 0;
  for (const columns of tables) {
    const column = columns.get(name);
    for (let row = 0, end = rowsOf(columns); row < end; row++) {
      for (let component = 0; component < size; component++)
        data[at++] = column && component < column.size ? column.data[row * column.size + component] : fills[component];
    }
  }
  // Rows that lie on no grid, or on another, keep the finest steps.
  const areOnGrids = given.every(({ steps }) => steps?.length === size);
  const steps = areOnGrids
    ? fills.map((_, axis) => Math.min(...given.map((column) => column.steps![axis])))
    : undefined;
  return { ...given[0], data, size, steps };
}

function joinColumns(parts: Part[], rows: number, job: Job): Columns {
  const tables = tablesOf(parts);
  const placeOf = (name: string): number => [...USUAL, name].indexOf(name);
  const names = namesIn(parts).sort((a, b) => placeOf(a) - placeOf(b));
  if (rows * names.length > MAX_NUMBERS)
    refuse(`its rows times its attributes pass the limit of ${MAX_NUMBERS}. Split it.`);
  return new Map(names.map((name) => [name, joinColumn(name, tables, rows, job)]));
}

function joinParts(given: Part[], isIndexed: boolean, job: Job): Pick<JoinedModel, "parts" | "columns" | "indices"> {
  const spans = new Map<Columns, Span>();
  let rows = 0;
  for (const columns of tablesOf(given)) {
    spans.set(columns, { first: rows, count: rowsOf(columns) });
    rows += rowsOf(columns);
  }
  const columns = joinColumns(given, rows, job);
  const counts = given.map((part) => part.indices?.length ?? rowsOf(part.columns));
  const indices = isIndexed ? new Uint32Array(counts.reduce((sum, count) => sum + count)) : undefined;
  let end = 0;
  const parts = given.map((part, index): JoinedPart => {
    const own = spans.get(part.columns)!;
    const count = counts[index];
    const first = indices ? end : own.first;
    if (indices)
      for (let at = 0; at < count; at++) indices[end++] = Math.min(own.first + (part.indices?.[at] ?? at), RESTART);
    return { ...part, columns, indices, first, count, rows: own };
  });
  return { parts, columns, indices };
}

/** Gives --mode to the rows that nothing joins. */
export function settleMode({ parts, needsMode }: Model, job: Job): void {
  const choices = Object.keys(MODES).slice(0, 3);
  if (needsMode && job.mode === undefined && (job.reorders || job.emits))
    throw new Doubt(
      "it has no indices, and does not say what its rows are",
      `Give --mode ${choices.join(" or ")}.`,
      "mode",
      choices,
    );
  for (const part of parts) {
    if (part.mode === POINTS && !part.indices) part.mode = job.mode ?? POINTS;
    const count = part.indices?.length ?? rowsOf(part.columns);
    const [corners, shapes] = part.mode === TRIANGLES ? [3, "triangles"] : part.mode === LINES ? [2, "lines"] : [1, ""];
    // A viewer leaves out the rest of a glTF's list too.
    if (count % corners > 0 && !part.gltf)
      throw new Doubt(
        `its ${count} ${part.indices ? "indices" : "rows"} are not whole ${shapes}`,
        "Mend it, or give another --mode.",
        "mode",
        choices,
      );
  }
}

export const hasShapes = ({ parts }: Model): boolean => parts.some(({ mode, indices }) => mode !== POINTS || indices);

/** `files` has the name of each model's input. Points, and rows that --mode joins, need no indices. */
export function join(models: Model[], files: string[], isIndexed: boolean, job: Job): JoinedModel {
  if (models.some(({ conventions }) => conventions === "gltf"))
    for (const model of models) if (model.conventions === "image") matchGltf(model);
  const fileOf = (at: number): string | undefined => (models.length > 1 ? files[at] : undefined);
  const given = models.flatMap(({ parts }, at) => parts.map((part) => ({ ...part, file: fileOf(at) })));
  const filled = fillNotes(given, job);
  const parts = withDirections(job.fitOptions.target === "webgpu" ? given.map(withoutFanOrLoop) : given, job);
  const all = (key: "notPacked" | "notes", label: (text: string, file: string) => string): string[] =>
    models.flatMap((model, at) => [...new Set(model[key])].map((text) => (fileOf(at) ? label(text, files[at]) : text)));
  return {
    ...joinParts(parts, isIndexed, job),
    notPacked: all("notPacked", (what, file) => `${what} (${file})`),
    notes: [...all("notes", (note, file) => `${file}: ${note}`), ...filled],
    needsWeld: models.some(({ needsWeld }) => needsWeld),
    lines: models.length === 1 ? models[0].lines : undefined,
  };
}
