// Reads one model from its bytes, and prints what that took. The reader is "three", or a module of the command line.
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

const [reader, file] = process.argv.slice(2);
const bytes = readFileSync(file);
const kind = path.extname(file).slice(1);

async function threeReader() {
  const name = `${kind.toUpperCase()}Loader`;
  const loader = new (await import(`three/addons/loaders/${name}.js`))[name]();
  const { buffer } = Uint8Array.from(bytes);
  return () => {
    const geometry =
      kind === "obj" ? loader.parse(new TextDecoder().decode(buffer)).children[0].geometry : loader.parse(buffer);
    return (geometry.index ?? geometry.attributes.position).count;
  };
}

async function ownReader() {
  const { readModel, jobOf, readGeometry } = await import(pathToFileURL(reader));
  // Releases before 0.2.0 have `readGeometry`, and take other arguments.
  const read = () =>
    readGeometry ? readModel(kind, bytes, { progress() {} }) : readModel({ kind, bytes }, jobOf({}), () => {});
  return async () => {
    const [{ indices, columns }] = (await read()).parts;
    return indices?.length ?? columns.get("position").data.length / 3;
  };
}

const read = await (reader === "three" ? threeReader() : ownReader());
const start = performance.now();
const corners = await read();
console.log(
  JSON.stringify({ corners, ms: performance.now() - start, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }),
);
