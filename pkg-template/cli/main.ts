#!/usr/bin/env node
import { existsSync } from "node:fs";
import { version } from "../../package.json";
import { Layout, type FitBounds, type LayoutSpec } from "../index.ts";
import { badUsage, HELP, inlineBounds, inlinePairs, readArguments } from "./arguments.ts";
import { parseData, parseJson, readText } from "./input.ts";
import { isSameFile, layoutFileFor, writeTogether } from "./output.ts";
import { about, BAD_INPUT, BAD_USAGE, printable, Problem } from "./problem.ts";
import { report } from "./report.ts";

const isInline = (option: string): boolean => option.includes("=") && !existsSync(option);

async function readLayout(option: string): Promise<Layout> {
  if (isInline(option)) {
    return about("--layout", () => new Layout(Object.fromEntries(inlinePairs(option)) as LayoutSpec), BAD_USAGE);
  }
  return about(option, async () => {
    const json = parseJson(await readText(option)) as LayoutSpec | null;
    const isStored = typeof json?.version === "number" || Array.isArray(json?.attributes);
    return isStored ? Layout.fromJSON(json as object) : new Layout(json as LayoutSpec);
  });
}

async function readBounds(option: string): Promise<FitBounds> {
  return isInline(option)
    ? inlineBounds(option)
    : about(option, async () => parseJson(await readText(option)) as FitBounds);
}

/** How many numbers the first value of an attribute has. */
function widthIn(data: Record<string, unknown>, name: string, rows: number): number | undefined {
  const column = Array.isArray(data) ? [data[0]?.[name]] : data[name];
  if (!Array.isArray(column)) return (column as { size?: number } | undefined)?.size;
  return typeof column[0] === "number" ? column.length / rows : Object.keys(column[0] ?? {}).length;
}

/** Keys that the output lacks, so that none goes missing in silence. */
function keysLeftOut(data: object, layout: Layout): string[] {
  const read = new Set(layout.toJSON().attributes.map(({ name, from }) => from ?? name));
  const given = new Set<string>();
  for (const record of Array.isArray(data) ? (data as object[]) : [data]) for (const key in record) given.add(key);
  return [...given].filter((key) => !read.has(key));
}

async function main(args: string[]): Promise<string> {
  const { values, positionals } = readArguments(args);
  if (values.help) return HELP;
  if (values.version) return version;
  const { output } = values;
  const [input = "-", ...others] = positionals;
  if (others.length > 0) throw badUsage("give one input.");
  if (positionals.length === 0 && process.stdin.isTTY) throw badUsage("give an input file, or pipe the data in.");
  if (!output || output === "-") throw badUsage("give an output file, as in -o geometry.bin.");
  if (values.layout !== undefined && values.fit !== undefined) throw badUsage("give --layout or --fit, not both.");
  const layoutFile = layoutFileFor(output);
  const overwrites = [input, values.layout, values.fit].some((file) => file && isSameFile(file, output));
  if (overwrites || isSameFile(input, layoutFile)) throw badUsage("the output would overwrite an input.");

  const given = values.layout === undefined ? undefined : await readLayout(values.layout);
  const bounds = values.fit === undefined ? undefined : await readBounds(values.fit);
  const { layout, bytes, summary } = await about(input === "-" ? "standard input" : input, async () => {
    const data = parseData(await readText(input), input);
    const layout = given ?? Layout.fit(data, bounds);
    const bytes = new Uint8Array(layout.pack(data));
    const rows = bytes.length / layout.stride;
    const table = report(layout, data, rows, (name) => widthIn(data as Record<string, unknown>, name, rows));
    const leftOut = printable(keysLeftOut(data, layout).slice(0, 20).join(", "));
    return { layout, bytes, summary: leftOut ? `${table}\nNot packed: ${leftOut}` : table };
  });
  await writeTogether([
    [output, bytes],
    [layoutFile, `${JSON.stringify(layout, null, 2)}\n`],
  ]);
  return `${summary}\nWrote ${output} and ${layoutFile}`;
}

try {
  console.log(await main(process.argv.slice(2)));
} catch (error) {
  console.error(`vertexpack: ${printable((error as Error).message)}`);
  process.exitCode = error instanceof Problem ? error.status : BAD_INPUT;
}
