#!/usr/bin/env node
import { existsSync, readFileSync } from "node:fs";
import { version } from "../../package.json";
import { HELP, jobOf, readArguments, type Job } from "./arguments.ts";
import { convert } from "./convert.ts";
import { findBeside, readInput } from "./input.ts";
import { jsonSource } from "./json-source.ts";
import { modelSource } from "./model-source.ts";
import { checkKeepsInputs, fileBeside, isSameFile, writeTogether } from "./output.ts";
import { about, BAD_INPUT, printable, Problem } from "./problem.ts";
import type { Source } from "./source.ts";
import { complain, showProgress } from "./terminal.ts";
import { readWishes, type Wishes } from "./wishes.ts";

/** Adds the files that a model names to `inputs`. */
async function readSource(job: Job, wishes: Wishes, inputs: string[]): Promise<Source> {
  showProgress("Reading");
  const { kind, bytes } = await readInput(job.input);
  if (kind === "json") return jsonSource(bytes, wishes, job);
  return modelSource(kind, bytes, wishes, {
    openBeside(name) {
      const file = findBeside(job.input, name);
      inputs.push(file);
      return readFileSync(file);
    },
    progress: (share) => showProgress(`Reading, ${Math.floor(share * 100)}%`),
  });
}

async function run(job: Job): Promise<string[]> {
  const { input, output } = job;
  const [layoutFile, indexFile, meshFile] = ["layout.json", "indices.bin", "mesh.json"].map((ending) =>
    fileBeside(output, ending),
  );
  const inputs = [input, job.layout, job.fit].filter((file) => file !== undefined);
  // What can be known before the work is said before it.
  checkKeepsInputs(inputs, job.welds ? [output, indexFile] : [output]);

  const wishes = await readWishes(job);
  const converted = await about(input === "-" ? "standard input" : input, async () =>
    convert(await readSource(job, wishes, inputs), wishes, job),
  );
  // A stored layout that stands where it would be written is left as it is.
  const isLayoutThere = wishes.isStored && converted.layout === wishes.layout && isSameFile(job.layout!, layoutFile);
  const contents: [string, string | Uint8Array | undefined][] = [
    [output, converted.vertices],
    [indexFile, converted.indices],
    [meshFile, converted.meshText],
    [layoutFile, isLayoutThere ? undefined : `${JSON.stringify(converted.layout, null, 2)}\n`],
  ];
  const files = contents.filter((file): file is [string, string | Uint8Array] => file[1] !== undefined);
  const names = files.map(([name]) => name);
  checkKeepsInputs(inputs, names);
  showProgress("Writing");
  await writeTogether(files);
  if (!converted.meshText && existsSync(meshFile))
    complain(`vertexpack: ${meshFile} is from an earlier run, and does not describe these files.`);
  return [...converted.lines, `Wrote ${[names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(" and ")}`];
}

async function main(args: string[]): Promise<string> {
  const given = readArguments(args);
  if (given.values.help) return HELP;
  if (given.values.version) return version;
  return (await run(jobOf(given))).map(printable).join("\n");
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
