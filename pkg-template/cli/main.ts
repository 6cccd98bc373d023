import { readFileSync } from "node:fs";
import { version } from "../../package.json";
import { convert } from "../convert/convert.ts";
import { filesOf, namesOf } from "../convert/files/files.ts";
import { moduleFiles } from "../convert/files/module/write.ts";
import { jobOf } from "../convert/job.ts";
import { openModel } from "../convert/open.ts";
import { about, BAD_INPUT, Problem, subjectOf } from "../convert/problem.ts";
import type { Input } from "../convert/read/read.ts";
import { listed, printable } from "../convert/words.ts";
import { commandOf, HELP, readArguments, type Command } from "./arguments.ts";
import { findBeside, readInput } from "./input.ts";
import { readFit, readLayout } from "./layout-request.ts";
import { checkKeepsInputs, hasOwnIndices, isSameFile, pathFrom, writeTogether } from "./output.ts";
import { complain, showProgress } from "./terminal.ts";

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

async function run({ inputs, output, layout: layoutOption, fit: fitOption, ...flags }: Command): Promise<string[]> {
  const { emit } = flags;
  const names = namesOf(output);
  const read = [...inputs, layoutOption, fitOption].filter((file) => file !== undefined);
  // What can be known before the work is said before it.
  checkKeepsInputs(read, [names.vertices, names.mesh, ...(flags.weld ? [names.indices] : [])]);
  const paths = emit && { vertices: pathFrom(emit, names.vertices), indices: pathFrom(emit, names.indices) };
  const { layout, isStored = false } = layoutOption === undefined ? {} : await readLayout(layoutOption, flags);
  const job = jobOf({ ...flags, layout, fit: fitOption === undefined ? undefined : await readFit(fitOption) });

  const model = await openModel(await openInputs(inputs, read), job, showProgress);
  const converted = await about(subjectOf(inputs), () => convert(model, job, showProgress));
  const module = paths ? await about(emit, () => moduleFiles(converted, emit, paths)) : { files: [], notes: [] };
  // A stored layout that stands where it would be written is left as it is.
  const isLayoutThere = isStored && converted.layout === layout && isSameFile(layoutOption!, names.layout);
  const files = [
    ...filesOf(converted, names).filter(([name]) => !isLayoutThere || name !== names.layout),
    ...module.files,
  ];
  const written = files.map(([name]) => name);
  checkKeepsInputs(read, written);
  const isStale = !converted.indices && hasOwnIndices(names) && !read.some((file) => isSameFile(file, names.indices));
  showProgress("Writing");
  await writeTogether(files, isStale ? [names.indices] : []);
  const removed = isStale ? [`Removed ${names.indices}, from an earlier run`] : [];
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
