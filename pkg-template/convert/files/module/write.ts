// --emit: an ES module that draws the packed files with no library.
import type { Converted } from "../../convert.ts";
import type { File } from "../files.ts";
import { constants, load, TYPES, type Export } from "./exports.ts";
import { fetchBytes, helpers, type Paths } from "./fetch-bytes.ts";
import { checkLocations } from "./pointers.ts";
import { shadersOf } from "./shaders.ts";

const HEAD = "// Written by vertexpack, with the files that it loads. To change it, run vertexpack again.";

export const isModuleName = (name: string): boolean => /\.(m?js|ts)$/.test(name) && !name.endsWith(".d.ts");

/** The module's own name, and that of its typings unless it is TypeScript. */
const moduleNames = (name: string): string[] =>
  name.endsWith(".ts") ? [name] : [name, name.replace(/\.(m?)js$/, ".d.$1ts")];

const textOf = (blocks: string[]): string => `${[HEAD, ...blocks.filter(Boolean)].join("\n\n")}\n`;

export function moduleFiles(converted: Converted, name: string, paths: Paths): { files: File[]; notes: string[] } {
  const [, typingsName] = moduleNames(name);
  const typed = (text: string): string => (typingsName ? "" : text);
  checkLocations(converted.layout);
  const shaders = shadersOf(converted.layout);
  const values = constants(converted, shaders, typed);
  const functions = [fetchBytes(converted, paths, typed), load(converted, shaders, typed)];
  const defined = ({ comment, code }: Export): string => `/** ${comment} */\nexport ${code}`;
  const declared = ({ comment, declaration }: Export): string => `/** ${comment} */\nexport declare ${declaration};`;
  const files: File[] = [
    [
      name,
      textOf([typed(TYPES), ...values.map(defined), ...helpers(converted, !typingsName), ...functions.map(defined)]),
    ],
  ];
  if (typingsName) files.push([typingsName, textOf([TYPES, ...[...values, ...functions].map(declared)])]);
  return { files, notes: shaders.notes };
}
