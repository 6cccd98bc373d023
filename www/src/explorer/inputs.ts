// The user's files as inputs of the command line's code.
import { about, kindByName, kindOf, type Input } from "vertexpack-convert";

const MAX_FILE_MIB = 128;

const bytesOf = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());

/** Models, tables and JSON are the inputs. Any other file is there for a model that names it. */
export async function inputsOf(files: File[]): Promise<Input[]> {
  const large = files.find(({ size }) => size > MAX_FILE_MIB << 20);
  if (large) throw new Error(`${large.name}: it is over ${MAX_FILE_MIB} MiB. Use the command line.`);
  const openBeside = (path: string): Promise<Uint8Array> => {
    const file = files.find(({ name }) => name === path.split("/").at(-1));
    if (!file) throw new Error(`it needs the file "${path}". Choose or drop both together.`);
    return bytesOf(file);
  };
  const inputOf = async (file: File): Promise<Input> => {
    const { name } = file;
    const bytes = await bytesOf(file);
    return { name, bytes, openBeside, kind: await about(name, () => kindOf(name, bytes)) };
  };
  const known = files.filter(({ name }) => kindByName(name));
  return Promise.all((known.length > 0 ? known : files.slice(0, 1)).map(inputOf));
}
