// The layout as a shader meets it: names that it can use, and the pointer calls for its inputs.
import { Layout, VertexError, type AttributeInfo, type Format } from "../../index.ts";

/** `undefined` where the library refuses. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof VertexError) return undefined;
    throw error;
  }
}

const suitsShaders = (name: string): boolean =>
  !!unlessRefused(() => new Layout({ [name]: "float32" }).glsl({ decode: "constants" }));

/** A table's "Height (m)" becomes Height_m. The bytes are the same. */
export function withShaderNames(layout: Layout): { layout: Layout; notes: string[] } {
  const stored = layout.toJSON();
  const [taken, notes] = [new Set(stored.attributes.map(({ name }) => name)), new Array<string>()];
  const attributes = stored.attributes.map((attribute) => {
    if (suitsShaders(attribute.name)) return attribute;
    const plain =
      attribute.name
        .match(/[a-z\d]+/gi)
        ?.join("_")
        .slice(0, 64) ?? "value";
    const stem = suitsShaders(plain) ? plain : `a_${plain}`;
    let name = stem;
    for (let count = 2; taken.has(name); count++) name = stem + count;
    taken.add(name);
    notes.push(`In the module, ${attribute.name} is decode_${name}(), since a shader cannot use its own name.`);
    return { ...attribute, name };
  });
  return { layout: notes.length > 0 ? Layout.fromJSON({ ...stored, attributes }) : layout, notes };
}

/** What every WebGL2 context has. */
const SURE_LOCATIONS = 16;

const TYPE_NAMES: Record<number, string> = {
  0x1400: "BYTE",
  0x1401: "UNSIGNED_BYTE",
  0x1402: "SHORT",
  0x1403: "UNSIGNED_SHORT",
  0x1404: "INT",
  0x1405: "UNSIGNED_INT",
  0x1406: "FLOAT",
  0x140b: "HALF_FLOAT",
  0x8368: "UNSIGNED_INT_2_10_10_10_REV",
  0x8d9f: "INT_2_10_10_10_REV",
};

/** A matrix's columns are as far apart as rows that have just one of them. */
function columnStep({ format, size }: AttributeInfo, layout: Layout): number {
  const column = (format.startsWith("mat") ? `float32x${size}` : format) as Format;
  return new Layout({ column }, { align: layout.toJSON().align }).stride;
}

/** The statements that point each input at the bound buffer. The GLSL says where it is, and if it is an integer. */
export function pointerCalls(layout: Layout, glsl: string): string[] {
  const declared = [...glsl.matchAll(/^layout\(location = (\d+)\) in highp (\w+) (\w+);/gm)];
  return layout.inputs.flatMap((input) => {
    const { name, size, type, normalized, offset, columns } = input;
    const [, first, shaderType] = declared.find((item) => item[3] === name)!;
    return Array.from({ length: columns }, (_, column) => {
      const [location, start] = [
        Number(first) + column,
        column > 0 ? offset + column * columnStep(input, layout) : offset,
      ];
      const format = `${location}, ${size}, gl.${TYPE_NAMES[type]}`;
      const pointer = /^[iu]/.test(shaderType)
        ? `vertexAttribIPointer(${format}`
        : `vertexAttribPointer(${format}, ${normalized}`;
      const calls = [`gl.enableVertexAttribArray(${location}); // ${name}`, `gl.${pointer}, stride, ${start});`];
      if (location < SURE_LOCATIONS) return calls;
      return [`if (gl.getParameter(gl.MAX_VERTEX_ATTRIBS) > ${location}) {`, ...calls.map((call) => `  ${call}`), "}"];
    }).flat();
  });
}
