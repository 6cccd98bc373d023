import { readFileSync } from "node:fs";
import { version } from "../../package.json";
import { convert } from "../convert/convert.ts";
import { filesOf, namesOf } from "../convert/files.ts";
import type { Input, Watcher } from "../convert/job.ts";
import { about, BAD_INPUT, printable, Problem } from "../convert/problem.ts";
import { readSource, subjectOf } from "../convert/read-source.ts";
import { commandOf, HELP, readArguments, type Command } from "./arguments.ts";
import { findBeside, readInput } from "./input.ts";
import { checkKeepsInputs, isSameFile, rivalOutput, staleFiles, writeTogether } from "./output.ts";
import { complain, showProgress } from "./terminal.ts";
import { readWishes } from "./wishes.ts";

const WATCHER: Watcher = { progress: showProgress, warn: (line) => complain(`vertexpack: ${line}`) };

const listed = (names: string[]): string => [names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(" and ");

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

async function run(command: Command): Promise<string[]> {
  const { inputs, job } = command;
  const names = namesOf(command.output);
  const read = [...inputs, command.layout, command.fit].filter((file) => file !== undefined);
  // What can be known before the work is said before it.
  checkKeepsInputs(read, job.welds ? [names.vertices, names.indices] : [names.vertices]);

  const wishes = await readWishes(command);
  const source = await readSource(await openInputs(inputs, read), wishes, job, WATCHER);
  const converted = await about(subjectOf(inputs), () => convert(source, wishes, job, WATCHER));
  // A stored layout that stands where it would be written is left as it is.
  const isLayoutThere =
    wishes.isStored && converted.layout === wishes.layout && isSameFile(command.layout!, names.layout);
  const files = filesOf(converted, names).filter(([name]) => !isLayoutThere || name !== names.layout);
  const written = files.map(([name]) => name);
  checkKeepsInputs(read, written);
  const [stale, rival] = [staleFiles(names, [...read, ...written]), rivalOutput(names, read)];
  showProgress("Writing");
  await writeTogether(files, stale);
  if (rival && written.length > 1)
    WATCHER.warn(`replaced ${listed(written.slice(1))}, which went with ${rival}. To keep both sets, end -o in .bin.`);
  return [
    ...converted.lines,
    ...(stale.length > 0 ? [`Removed ${listed(stale)}, from an earlier run`] : []),
    `Wrote ${listed(written)}`,
  ];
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
