// One run of the command line's own code, the command that does the same, and the files that both make.
import { about, convert, decodeIndices, decodeVertices, filesOf, inlineBounds, jobOf } from "vertexpack-convert";
import { missedIn, moduleFiles, namesOf, shellWord, subjectOf, type Converted, type File } from "vertexpack-convert";
import { fitOf, flagsOf, shareOf, type Settings, type Slack } from "./choices.ts";
import { QUIET, type Dataset } from "./dataset.ts";
import { withWarningsIn } from "./warnings.ts";

/** The files, with their rows and indices as the GPU gets them. */
export interface Packed {
  converted: Converted;
  vertices: Uint8Array;
  elements?: Uint16Array | Uint32Array;
}

export interface Run extends Packed {
  dataset: Dataset;
  settings: Settings;
  slack: Slack;
  command: string;
  /** With the module. */
  files: File[];
  warnings: string[];
}

/** So that it is not taken for a flag. */
const asPath = (name: string): string => (name.startsWith("-") ? `./${name}` : name);

function flagWords(name: string, value: unknown): string[] {
  if (!value) return [];
  if (value === true) return [`--${name}`];
  return `${value}`.startsWith("-") ? [`--${name}=${value}`] : [`--${name}`, `${value}`];
}

function commandOf(dataset: Dataset, settings: Settings, fit: string, stem: string): string {
  const { rename, smallest, weld, align, target } = flagsOf(dataset, settings);
  const words = [
    ...dataset.inputs.map(({ name }) => asPath(name)),
    ...["-o", asPath(`${stem}.bin`), "--emit", asPath(`${stem}.js`)],
    ...Object.entries({ rename, smallest, weld, align, target, fit }).flatMap(([name, value]) =>
      flagWords(name, value),
    ),
  ];
  return `npx vertexpack ${words.map(shellWord).join(" ")}`;
}

async function decoded(converted: Converted): Promise<Packed> {
  const { vertices, indices, meshFile, layout } = converted;
  return {
    converted,
    vertices: await decodeVertices(vertices, meshFile, layout.stride),
    elements: indices && (await decodeIndices(indices, meshFile)),
  };
}

async function runWith(dataset: Dataset, settings: Settings, slack: Slack, warnings: string[]): Promise<Run> {
  // With the input's own stem, Fox.bin would take the place of the buffer that Fox.gltf names.
  const stem = `${dataset.title}.packed`;
  const fit = fitOf(dataset, settings, slack);
  const request = fit ? { bounds: inlineBounds(fit) } : {};
  const watcher = { ...QUIET, warn: (line: string) => warnings.push(line) };
  const converted = await convert(dataset.geometry, request, jobOf(flagsOf(dataset, settings)), watcher);
  const names = namesOf(`${stem}.bin`);
  const paths = { vertices: `./${names.vertices}`, indices: `./${names.indices}` };
  const module = moduleFiles(converted, `${stem}.js`, paths);
  warnings.push(...module.notes);
  const files = [...filesOf(converted, names), ...module.files];
  const command = commandOf(dataset, settings, fit, stem);
  return { ...(await decoded(converted)), dataset, settings, slack, command, files, warnings };
}

/** A bound that no format keeps first gets a range, and is then doubled until one does. */
async function runFinest(dataset: Dataset, settings: Settings): Promise<Run> {
  const slack: Slack = new Map();
  for (;;) {
    const warnings: string[] = [];
    try {
      return await withWarningsIn(warnings, () => runWith(dataset, settings, slack, warnings));
    } catch (thrown) {
      const name = missedIn(thrown);
      if (name === undefined || settings.choices.has(name)) throw thrown;
      const times = slack.has(name) ? slack.get(name)! * 2 : 1;
      if (times * shareOf(settings) > 1) throw thrown;
      slack.set(name, times);
    }
  }
}

export const run = (dataset: Dataset, settings: Settings): Promise<Run> =>
  about(subjectOf(dataset.inputs.map(({ name }) => name)), () => runFinest(dataset, settings));

/** The same codes, with each corner where the file has it. */
export async function inFileOrder(done: Run): Promise<Packed> {
  if (!done.dataset.isSmallest) return done;
  return decoded(await convert(done.dataset.geometry, { layout: done.converted.layout }, jobOf({}), QUIET));
}
