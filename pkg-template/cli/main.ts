#!/usr/bin/env node
import { existsSync } from "node:fs";
import { version } from "../../package.json";
import { Layout, type FitBounds, type LayoutSpec } from "../index.ts";
import { badUsage, HELP, inlineBounds, inlinePairs, readArguments } from "./arguments.ts";
import { NOT_UNICODE, readAnyText, readText, UNREADABLE } from "./input.ts";
import { parseData, parseJson } from "./json.ts";
import { fileBeside, isSameFile, writeTogether } from "./output.ts";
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

function keysIn(data: object): string[] {
  const given = new Set<string>();
  for (const record of Array.isArray(data) ? (data as object[]) : [data]) for (const key in record) given.add(key);
  return [...given];
}

const keysRead = (layout: Layout): string[] => layout.toJSON().attributes.flatMap(({ name, from }) => from ?? name);

/** A file in some code page serves, unless a key that cannot be read may be one that is packed. */
function checkLegible(data: object, wanted: string[]): void {
  const garbled = keysIn(data).find((key) => key.includes(UNREADABLE));
  if (garbled && wanted.some((key) => /[^\0-\x7f]/.test(key))) {
    throw new Problem(`the key "${garbled}" cannot be read: ${NOT_UNICODE}`);
  }
}

function pack(data: object, layout: Layout, welds: boolean): { files: Uint8Array[]; summary: string } {
  const { vertices, elements } = welds ? layout.weld(data) : { vertices: layout.pack(data), elements: undefined };
  const kept = vertices.byteLength / layout.stride;
  const rows = elements?.length ?? kept;
  const lines = [report(layout, data, rows, (name) => widthIn(data as Record<string, unknown>, name, rows))];
  // No key goes missing in silence.
  const read = keysRead(layout);
  const leftOut = keysIn(data).filter((key) => !read.includes(key));
  if (leftOut.length > 0) lines.push(`Not packed: ${printable(leftOut.slice(0, 20).join(", "))}`);
  const files = [new Uint8Array(vertices)];
  if (elements) {
    const indices = `${rows} ${elements.BYTES_PER_ELEMENT * 8}-bit indices: ${elements.byteLength} bytes`;
    lines.push(`Welded to ${kept} rows: ${vertices.byteLength} bytes, and ${indices}`);
    files.push(new Uint8Array(elements.buffer as ArrayBuffer));
  }
  return { files, summary: lines.join("\n") };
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
  const [layoutFile, indexFile] = [fileBeside(output, "layout.json"), fileBeside(output, "indices.bin")];
  const written = values.weld ? [output, indexFile] : [output];
  const overwrites = [input, values.layout, values.fit].some(
    (file) => file && written.some((own) => isSameFile(file, own)),
  );
  if (overwrites || isSameFile(input, layoutFile)) throw badUsage("the output would overwrite an input.");

  const given = values.layout === undefined ? undefined : await readLayout(values.layout);
  const bounds = values.fit === undefined ? undefined : await readBounds(values.fit);
  const { layout, files, summary } = await about(input === "-" ? "standard input" : input, async () => {
    const { text, isLegacy } = await readAnyText(input);
    const data = parseData(text, input);
    if (isLegacy) checkLegible(data, given ? keysRead(given) : Object.keys(bounds ?? {}));
    const layout = given ?? Layout.fit(data, bounds);
    if (isLegacy) checkLegible(data, keysRead(layout));
    return { layout, ...pack(data, layout, values.weld === true) };
  });
  await writeTogether([
    ...written.map((name, index): [string, Uint8Array] => [name, files[index]]),
    [layoutFile, `${JSON.stringify(layout, null, 2)}\n`],
  ]);
  return `${summary}\nWrote ${written.join(", ")} and ${layoutFile}`;
}

try {
  console.log(await main(process.argv.slice(2)));
} catch (error) {
  console.error(`vertexpack: ${printable((error as Error).message)}`);
  process.exitCode = error instanceof Problem ? error.status : BAD_INPUT;
}
