// The shader text of a module. An attribute whose name a language cannot use gets another there.
import { Layout, VertexError, type WebGpuLayout } from "../../../index.ts";

/** The functions of GLSL ES 3.00 that a vertex shader has. An input would hide the one of its name. */
const BUILT_INS = new Set(
  `radians degrees sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh pow exp log exp2 log2 sqrt inversesqrt
  abs sign floor trunc round roundEven ceil fract mod modf min max clamp mix step smoothstep isnan isinf floatBitsToInt
  floatBitsToUint intBitsToFloat uintBitsToFloat packSnorm2x16 unpackSnorm2x16 packUnorm2x16 unpackUnorm2x16
  packHalf2x16 unpackHalf2x16 length distance dot cross normalize faceforward reflect refract matrixCompMult
  outerProduct transpose determinant inverse lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual any all
  not textureSize texture textureProj textureLod textureOffset texelFetch texelFetchOffset textureProjOffset
  textureLodOffset textureProjLod textureProjLodOffset textureGrad textureGradOffset textureProjGrad
  textureProjGradOffset`.split(/\s+/),
);

type Write = (layout: Layout) => string;

const writeGlsl: Write = (layout) => layout.glsl();
const writeWgsl: Write = (layout) => layout.wgsl();

function attempt<T>(work: () => T): T | VertexError {
  try {
    return work();
  } catch (error) {
    if (error instanceof VertexError) return error;
    throw error;
  }
}

const suits = (write: Write, name: string): boolean =>
  typeof attempt(() => write(new Layout({ [name]: "float32" }))) === "string";

/** A table's "Height (m)" becomes Height_m. */
function newName(name: string, write: Write, taken: string[]): string {
  const plain =
    name
      .match(/[a-z\d]+/gi)
      ?.join("_")
      .slice(0, 64) ?? "value";
  const isFree = (candidate: string): boolean => !taken.includes(candidate) && !taken.includes(`_${candidate}`);
  const stem = plain !== name && suits(write, plain) && !BUILT_INS.has(plain) ? plain : `a_${plain}`;
  let candidate = stem;
  for (let count = 2; !isFree(candidate); count++) candidate = stem + count;
  return candidate;
}

interface Written {
  /** The same bytes, under the names that the text has. */
  layout: Layout;
  text: string;
}

/** Renames the attributes that `mustChange` picks, and then each one that the library's error is about. */
function writeRenamed(layout: Layout, write: Write, mustChange: (name: string) => boolean): Written | VertexError {
  const stored = layout.toJSON();
  const names = stored.attributes.map(({ name }) => name);
  const renameAt = (at: number): void => void (names[at] = newName(names[at], write, names));
  names.forEach((name, at) => mustChange(name) && renameAt(at));
  for (;;) {
    const attributes = stored.attributes.map((attribute, at) => ({ ...attribute, name: names[at] }));
    const renamed = Layout.fromJSON({ ...stored, attributes });
    const text = attempt(() => write(renamed));
    if (typeof text === "string") return { layout: renamed, text };
    const at = names.findIndex((name, place) => name === text.attribute && name === stored.attributes[place].name);
    if (at < 0) return text;
    renameAt(at);
  }
}

const changedNames = (before: Layout, after: Layout): [oldName: string, newName: string][] =>
  before.attributes.flatMap(({ name }, at) =>
    name === after.attributes[at].name ? [] : [[name, after.attributes[at].name]],
  );

export interface Shaders {
  /** Under the names of the GLSL. */
  layout: Layout;
  glsl: string;
  /** Or else why WebGPU cannot read the layout. */
  webGpu: { wgsl: string; vertexLayout: WebGpuLayout } | VertexError;
  notes: string[];
}

function forWebGpu(layout: Layout): Pick<Shaders, "webGpu" | "notes"> {
  const vertexLayout = attempt(() => layout.toWebGPU());
  if (vertexLayout instanceof VertexError) return { webGpu: vertexLayout, notes: [] };
  const written = writeRenamed(layout, writeWgsl, () => false);
  if (written instanceof VertexError) return { webGpu: written, notes: [`The module has no wgsl: ${written.message}`] };
  const notes = changedNames(layout, written.layout).map(
    ([oldName, name]) => `In the module's WGSL, ${oldName} is decode_${name}(), since WGSL cannot use its own name.`,
  );
  return { webGpu: { wgsl: written.text, vertexLayout }, notes };
}

export function shadersOf(given: Layout): Shaders {
  const hidesBuiltIn = (name: string): boolean =>
    BUILT_INS.has(name) && given.inputs.some((input) => input.name === name);
  const written = writeRenamed(given, writeGlsl, (name) => hidesBuiltIn(name) || !suits(writeGlsl, name));
  if (written instanceof VertexError) throw written;
  const { layout, text: glsl } = written;
  const notes = changedNames(given, layout).map(
    ([oldName, name]) => `In the module, ${oldName} is decode_${name}(), since a shader cannot use its own name.`,
  );
  const { webGpu, notes: wgslNotes } = forWebGpu(layout);
  return { layout, glsl, webGpu, notes: [...notes, ...wgslNotes] };
}
