import { readFileSync } from "node:fs";
import { version } from "../../package.json";
import { convert, type Converted } from "../convert/convert.ts";
import { filesOf, namesOf, type Names } from "../convert/files.ts";
import type { Input, Watcher } from "../convert/job.ts";
import { moduleFiles } from "../convert/module/write.ts";
import { about, BAD_INPUT, Problem } from "../convert/problem.ts";
import { readGeometry, subjectOf } from "../convert/read-geometry.ts";
import { listed, printable } from "../convert/words.ts";
import { kindByName } from "../readers/kinds.ts";
import { commandOf, HELP, readArguments, type Command } from "./arguments.ts";
import { findBeside, readInput } from "./input.ts";
import { checkKeepsInputs, isSameFile, pathFrom, rivalOutput, staleFiles, writeTogether } from "./output.ts";
import { complain, showProgress } from "./terminal.ts";
import { readLayoutRequest } from "./layout-request.ts";

const WATCHER: Watcher = { progress: showProgress, warn: (line) => complain(`vertexpack: ${line}`) };

/** Adds the files that a model names to `read`. */
async function openInputs(names: string[], read: string[]): Promise<Input[]> {
  showProgress("Reading");
  const inputs: Input[] = [];
  for (const name of names) {
    const openBeside = (beside: string): Uint8Array => {
      const file = findBeside(name, beside);
      read.push(file);
      return readFileSync(file);
    };
    inputs.push({ name, openBeside, ...(await about(subjectOf([name]), () => readInput(name))) });
  }
  return inputs;
}

const moduleOf = (converted: Converted, name: string, { vertices, indices }: Names): ReturnType<typeof moduleFiles> =>
  moduleFiles(converted, name, { vertices: pathFrom(name, vertices), indices: pathFrom(name, indices) });

async function run(command: Command): Promise<string[]> {
  const { inputs, emit, job } = command;
  const names = namesOf(command.output);
  const read = [...inputs, command.layout, command.fit].filter((file) => file !== undefined);
  // What can be known before the work is said before it.
  checkKeepsInputs(read, job.welds ? [names.vertices, names.indices] : [names.vertices]);

  const request = await readLayoutRequest(command);
  const geometry = await readGeometry(await openInputs(inputs, read), request, job, WATCHER);
  const converted = await about(subjectOf(inputs), () => convert(geometry, request, job, WATCHER));
  // A stored layout that stands where it would be written is left as it is.
  const isLayoutThere =
    request.isStored && converted.layout === request.layout && isSameFile(command.layout!, names.layout);
  const packed = filesOf(converted, names).filter(([name]) => !isLayoutThere || name !== names.layout);
  const module = emit ? await about(emit, () => moduleOf(converted, emit, names)) : { files: [], notes: [] };
  const files = [...packed, ...module.files];
  const written = files.map(([name]) => name);
  checkKeepsInputs(read, written);
  const stale = staleFiles(names, [...read, ...written]);
  const rival = rivalOutput(names, read);
  showProgress("Writing");
  await writeTogether(files, stale);
  if (kindByName(names.vertices))
    WATCHER.warn(`${names.vertices} holds raw rows, and is not the kind of file that its name says. End -o in .bin.`);
  const beside = written.slice(1, packed.length);
  if (rival && beside.length > 0)
    WATCHER.warn(`replaced ${listed(beside)}, which went with ${rival}. To keep both sets, end -o in .bin.`);
  const removed = stale.length > 0 ? [`Removed ${listed(stale)}, from an earlier run`] : [];
  return [...converted.lines, ...module.notes, ...removed, `Wrote ${listed(written)}`];
}

async function main(args: string[]): Promise<string> {
  const given = readArguments(args);
  if (given.values.help) return HELP;
  if (given.values.version) return version;
  return (await run(commandOf(given))).map(printable).join("\n");
}

// The library's warnings have names from the file too.
console.warn = complain;
try {
  const text = await main(process.argv.slice(2));
  showProgress("");
  console.log(text);
} catch (error) {
  complain(`vertexpack: ${(error as Error).message}`);
  process.exitCode = error instanceof Problem ? error.status : BAD_INPUT;
}
