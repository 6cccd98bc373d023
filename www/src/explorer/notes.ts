// What the explorer has to say of a run: its own remarks, and then all that the command line says.
import { colourScaleOf, listed } from "vertexpack-convert";
import { reasonToStay } from "./choices.ts";
import type { Dataset } from "./dataset.ts";
import { degreesOf } from "./degrees.ts";
import type { Run } from "./run.ts";

/** JSON does not say what its rows are, so the command line goes by their count. */
export const mayBePoints = ({ dataset: { geometry }, converted }: Run): boolean =>
  !geometry.parts && !geometry.indices && converted.meshFile.parts[0].mode === WebGL2RenderingContext.TRIANGLES;

function sliderNotes({ dataset, settings, slack, converted }: Run): string[] {
  const namesByReason = new Map<string, string[]>();
  for (const attribute of dataset.attributes) {
    const reason = reasonToStay(attribute, dataset);
    if (reason) namesByReason.set(reason, [...(namesByReason.get(reason) ?? []), attribute.name]);
  }
  const notes = [...namesByReason].map(([reason, names]) => `${reason}, so the slider leaves ${listed(names)} alone.`);
  const isWhole = dataset.attributes.some(({ name, isWhole }) => name === "position" && isWhole);
  if (isWhole && converted.errors.position === 0 && !settings.choices.has("position"))
    notes.push("The position is whole numbers, and is kept exactly. Only a coarser bound can change it.");
  const missed = [...slack].filter(([, times]) => times > 1).map(([name]) => name);
  if (missed.length > 0) notes.push(`No format keeps ${listed(missed)} within this bound, so the finest is used.`);
  return notes;
}

function pictureNotes(run: Run): string[] {
  const { dataset } = run;
  const colourScale = colourScaleOf(dataset.geometry, dataset.rows);
  return [
    degreesOf(dataset) &&
      "x and y look like degrees. The bound is of their extent, and the picture turns them into metres.",
    mayBePoints(run) &&
      "It has no indices, and its rows divide by three, so the files call them triangles. “Only points” draws them either way.",
    colourScale > 1 && `The picture divides the colours by ${colourScale}. Your shader must do so too.`,
  ].filter((note) => typeof note === "string");
}

function columnNotes({ columns: { native, chosen } }: Dataset): string[] {
  const isOurs = native.position.length === 0 && chosen.position.length > 0;
  return isOurs ? [`Nothing is named as a position, so it is made of ${listed(chosen.position)}.`] : [];
}

/** The report starts with a table of the attributes, under one line of headings. */
export function splitReport({ converted: { lines, layout } }: Run): { table: string[]; rest: string[] } {
  const length = layout.attributes.length + 1;
  return { table: lines.slice(0, length), rest: lines.slice(length) };
}

export const notesOf = (run: Run): string[] => [
  ...columnNotes(run.dataset),
  ...pictureNotes(run),
  ...sliderNotes(run),
  ...splitReport(run).rest,
  ...run.dataset.warnings,
  ...run.warnings,
];

/** For a run whose picture has no box. */
export const whyNothingIsDrawn = ({ dataset }: Run): string =>
  dataset.attributes.some(({ name }) => name === "position")
    ? "Nothing is drawn, since no position has finite numbers."
    : "Nothing is drawn, since it has no position. Pick the columns of x, y and z.";
