import { parseStl } from "vertexpack:parsers";
import { isWholeBinaryStl } from "./kinds.ts";
import { IDENTITY, refuse, TRIANGLES, type Model, type Surroundings } from "./model.ts";
import { columnsOf, withParsers } from "./parsers.ts";
import { startOf, textOf } from "./text.ts";

type Solid = [name: string, bytes: Uint8Array];

/** The parser reads one solid, in lower case. */
function textSolids(text: string): Solid[] {
  const [, ...pieces] = text.split(/^[ \t]*solid\b(.*)$/im);
  const encoder = new TextEncoder();
  return pieces.flatMap((name, at): Solid[] =>
    at % 2 ? [] : [[name.trim(), encoder.encode(`solid \n${pieces[at + 1].toLowerCase()}`)]],
  );
}

function binarySolid(bytes: Uint8Array): Solid {
  if (bytes.length < 84) refuse("it is cut off in its header.");
  const claimed = new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true);
  const held = Math.floor((bytes.length - 84) / 50);
  if (claimed > held) refuse(`its header claims ${claimed} triangles, but the file holds ${held}. Is it cut off?`);
  // The parser would take a header that starts with "solid" for text.
  return ["", bytes[0] === "s".charCodeAt(0) ? Uint8Array.from(bytes).fill(0, 0, 1) : bytes];
}

export async function readStl(bytes: Uint8Array, { progress }: Surroundings): Promise<Model> {
  const start = startOf(bytes);
  const isText = !isWholeBinaryStl(bytes) && /^\s*solid\b/i.test(start) && !start.includes("\0");
  const solids = isText ? textSolids(textOf(bytes)) : [binarySolid(bytes)];
  const parts = await withParsers(() =>
    solids.map(([name, own]) => ({
      name,
      mode: TRIANGLES,
      matrices: [IDENTITY],
      columns: columnsOf(parseStl(own, progress).columns),
    })),
  );
  return {
    parts,
    notPacked: !isText && start.slice(0, 80).includes("COLOR=") ? ["colours"] : [],
    notes: [],
    needsWeld: true,
  };
}
