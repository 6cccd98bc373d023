// One run of the command line's own code, the command that does the same, and the files that both make.
import { about, convert, filesOf, inlineBounds, jobOf, moduleFiles, namesOf, subjectOf } from "vertexpack-convert";
import type { Converted, File } from "vertexpack-convert";
import { fitOf, flagsOf, type Settings } from "./choices.ts";
import type { Dataset } from "./dataset.ts";

export interface Run {
  dataset: Dataset;
  settings: Settings;
  converted: Converted;
  command: string;
  /** With the module. */
  files: File[];
  warnings: string[];
}

const quoted = (word: string): string => (/^[\w.,:=+/-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** So that it is not taken for a flag. */
const asPath = (name: string): string => (name.startsWith("-") ? `./${name}` : name);

function commandOf(dataset: Dataset, settings: Settings, stem: string): string {
  const { weld, align, target } = flagsOf(dataset, settings);
  const fit = fitOf(dataset, settings);
  const words = [
    ...dataset.inputs.map(({ name }) => asPath(name)),
    ...["-o", asPath(`${stem}.bin`), "--emit", asPath(`${stem}.js`)],
    ...(weld ? ["--weld"] : []),
    ...(align ? ["--align", `${align}`] : []),
    ...(target ? ["--target", target] : []),
    ...(fit.startsWith("-") ? [`--fit=${fit}`] : fit ? ["--fit", fit] : []),
  ];
  return `npx vertexpack ${words.map(quoted).join(" ")}`;
}

/** The library warns on the console, where nobody would see it. */
async function withWarningsIn<T>(warnings: string[], work: () => Promise<T>): Promise<T> {
  const { warn } = console;
  console.warn = (line: string) => warnings.push(line.replace(/^vertexpack: /, ""));
  return work().finally(() => (console.warn = warn));
}

export function run(dataset: Dataset, settings: Settings): Promise<Run> {
  // With the input's own stem, Fox.bin would take the place of the buffer that Fox.gltf names.
  const [stem, fit, warnings] = [`${dataset.title}.packed`, fitOf(dataset, settings), new Array<string>()];
  const work = async (): Promise<Run> => {
    const [request, job] = [fit ? { bounds: inlineBounds(fit) } : {}, jobOf(flagsOf(dataset, settings))];
    const converted = await convert(dataset.source, request, job, {
      progress() {},
      warn: (line) => warnings.push(line),
    });
    const names = namesOf(`${stem}.bin`);
    const module = moduleFiles(converted, `${stem}.js`, {
      vertices: `./${names.vertices}`,
      indices: `./${names.indices}`,
    });
    warnings.push(...module.notes);
    const files = [...filesOf(converted, names), ...module.files];
    return { dataset, settings, converted, command: commandOf(dataset, settings, stem), files, warnings };
  };
  return withWarningsIn(warnings, () => about(subjectOf(dataset.inputs.map(({ name }) => name)), work));
}
