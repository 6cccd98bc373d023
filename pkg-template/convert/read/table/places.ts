// Columns that have no names but their places.
import type { Job } from "../../job.ts";
import type { Column, Columns } from "../../model/model.ts";
import { Doubt, refuse } from "../../problem.ts";

export const MAX_COLUMNS = 1024;

const AXES = ["x", "y", "z"];

export function checkColumnCount(count: number): void {
  if (count > MAX_COLUMNS) refuse(`it has ${count} columns or more, and the limit is ${MAX_COLUMNS}.`);
}

export const aliasAt = (place: number): string => `column${place + 1}`;

export const renamesAPlace = ({ renames }: Job): boolean => renames.some(([oldName]) => /^column\d+$/.test(oldName));

/** As the numbers of points and of rows do. */
export const countsUpward = ({ data }: Column): boolean =>
  data.length > 1 && data.every((number, at) => Number.isInteger(number) && !(number <= data[at - 1]));

/** For a first column that may number the rows. Each reading gives `names` to the columns at its places. */
export function refuseFirstColumn(problem: string, names: string[], readings: number[][]): never {
  const choices = readings.map((places) => places.map((place, at) => `${aliasAt(place)}=${names[at]}`).join());
  throw new Doubt(
    problem,
    `If it does, give --rename ${choices[0]}, and if not, --rename ${choices[1]}`,
    "rename",
    choices,
  );
}

/** The first three columns of numbers are x, y and z. Each column comes with the count of its numbers. */
export function namedByPlace(columns: [Column, number][], job: Job): Columns {
  // A word among numbers is a slip, and must not let the next column take that axis.
  const isNumeric = ([{ data, text }, numberCount]: [Column, number]): boolean =>
    numberCount > (text ? (data.length - 1) / 2 : 0);
  const places = [...columns.keys()].filter((place) => isNumeric(columns[place]));
  const [first] = columns[places[0]] ?? [];
  if (places.length > 3 && (first.text || countsUpward(first)) && !renamesAPlace(job))
    refuseFirstColumn("it has no header, and its first column may number the points", AXES, [
      places.slice(1, 4),
      places.slice(0, 3),
    ]);
  const isGiven = (axis: string): boolean =>
    job.renames.some(([oldName, name]) => /^column\d+$/.test(oldName) && (name === axis || name === "position"));
  return new Map(
    columns.map(([column], place) => {
      const axis = AXES[places.indexOf(place)];
      return [
        axis && !isGiven(axis) && column.size === 1 ? axis : aliasAt(place),
        { ...column, alias: aliasAt(place), sources: [aliasAt(place)] },
      ];
    }),
  );
}
