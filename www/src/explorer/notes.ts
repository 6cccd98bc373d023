// What the explorer has to say of a run: its own remarks, and then all that the command line says.
import { isQuantized, listed } from "vertexpack-convert";
import type { Surveyed } from "./dataset.ts";
import type { Run } from "./run.ts";

/** Why the slider leaves an attribute alone, if it does. */
function reasonToStay({ name, isWhole, isFinite }: Surveyed, isSmallest: boolean): string | undefined {
  if (!isFinite) return "No bound holds for NaN or an infinity";
  if (name === "position") return undefined;
  if (isSmallest && isQuantized(name)) return "--smallest has bounds of its own";
  return isWhole ? "Whole numbers stay exact" : undefined;
}

function sliderNotes({ dataset, settings, errors }: Run): string[] {
  const namesByReason = new Map<string, string[]>();
  for (const attribute of dataset.attributes) {
    const reason = reasonToStay(attribute, settings.isSmallest);
    if (reason) namesByReason.set(reason, [...(namesByReason.get(reason) ?? []), attribute.name]);
  }
  const notes = [...namesByReason].map(([reason, names]) => `${reason}, so the slider leaves ${listed(names)} alone.`);
  const isWhole = dataset.attributes.some(({ name, isWhole }) => name === "position" && isWhole);
  if (isWhole && errors.get("position") === 0 && !settings.formats.has("position"))
    notes.push("The position is whole numbers, and is kept exactly. Only a coarser bound can change it.");
  return notes;
}

function pictureNotes({ dataset: { stretch, columns }, picture: { brightest } }: Run): string[] {
  const position = columns.chosen.position.filter(Boolean);
  return [
    columns.native.position.length === 0 &&
      position.length > 0 &&
      `Nothing is named as a position, so it is made of ${listed(position)}.`,
    stretch && "x and y look like degrees, so the picture turns them into metres.",
    brightest === 0 && "Its colours are all black, so the picture has one of its own.",
    brightest > 1 && `The colours pass 1, so the picture divides them by ${Number(brightest.toPrecision(3))}.`,
  ].filter((note) => typeof note === "string");
}

/** The report starts with a table of the attributes, under one line of headings. */
export function splitReport({ lines, layout }: Run): { table: string[]; rest: string[] } {
  const length = layout.attributes.length + 1;
  return { table: lines.slice(0, length), rest: lines.slice(length) };
}

export const notesOf = (run: Run): string[] => [...pictureNotes(run), ...sliderNotes(run), ...splitReport(run).rest];

/** For a run whose picture has no box. */
export const whyNothingIsDrawn = ({ dataset }: Run): string =>
  dataset.attributes.some(({ name }) => name === "position")
    ? "Nothing is drawn, since no position has finite numbers."
    : "Nothing is drawn, since it has no position. Pick the columns of x, y and z.";
