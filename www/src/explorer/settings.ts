// What the controls can say, as the command line's flags.
import { renameOf, type Columns } from "./columns.ts";

export interface Settings {
  /** The largest error is ten to this power, as a share of each attribute's extent. */
  power: number;
  isBitRow: boolean;
  isForWebGpu: boolean;
  isSmallest: boolean;
  showsErrors: boolean;
  /** By the attribute's name: a format that was picked, as an inline bound. It takes the place of the slider's. */
  formats: Map<string, string>;
  /** Without them, they are guessed. */
  columns?: Columns;
  /** The answers to the command line's refusals. Each of `fit` is an inline `name=bound`. */
  mode?: string;
  delimiter?: string;
  rename?: string;
  fit: string[];
  /** For blank cells. Without it, one is refused. */
  fill?: number;
}

export interface Request {
  files: File[];
  /** It is the same while the files are. */
  id: number;
  settings: Settings;
}

export const shareOf = ({ power }: Settings): number => Number((10 ** power).toPrecision(2));

function fitOf({ formats, fit }: Settings): string | undefined {
  const bounds = new Map(formats);
  for (const [name, bound] of fit.map((pair) => pair.split(/=(.*)/s)))
    bounds.set(name, [bounds.get(name), bound].filter(Boolean).join(":"));
  return [...bounds].map((pair) => pair.join("=")).join() || undefined;
}

/** Those that decide what is read. */
export const readingFlags = (settings: Settings): Record<string, string | undefined> => ({
  delimiter: settings.delimiter,
  rename: renameOf(settings.columns, settings.rename),
  mode: settings.mode,
  target: settings.isForWebGpu ? "webgpu" : undefined,
  fit: fitOf(settings),
});

export const packingFlags = (settings: Settings, isIndexed: boolean): Record<string, string | boolean | undefined> => ({
  precision: `${shareOf(settings)}`,
  ...(settings.isSmallest
    ? { smallest: true }
    : { weld: isIndexed || undefined, align: settings.isBitRow ? "bits" : undefined }),
});
