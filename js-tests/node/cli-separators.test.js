// Random tables from a real CSV writer, whose text cells look like data.
import { test } from "node:test";
import { stringify } from "csv-stringify/sync";
import { jobOf, readGeometry } from "../../pkg/cli/convert.js";
import { ok, same } from "../support/assert.js";
import { seeded } from "../support/formats.js";

const read = (text) =>
  readGeometry([{ name: "in.csv", kind: "table", bytes: Buffer.from(text) }], {}, jobOf({}), { progress() {} });

const PIECES = ["Tree", "oak", " ", " ", "1", "23", "4.5", ",", ", ", '"', ";", "|", "(0 0, 4 0)"];

function randomTable(random, hasHeader) {
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];
  // Real columns repeat one pattern, which is what makes a wrong separator look even.
  const textColumn = () => {
    const pattern = ["Tree", ...Array.from({ length: below(6) }, () => pick(PIECES))].sort(() => random() - 0.5);
    const isRegular = random() < 0.7;
    return () => pattern.map((piece) => (isRegular || piece === "Tree" ? piece : pick(PIECES))).join("");
  };
  const isWhole = random() < 0.3;
  const number = () => (isWhole ? below(2000) : (below(80_000) - 40_000) / 8);
  const columns = ["x", "y", "z"].map((name) => [name, number]);
  for (let count = below(3); count >= 0; count--)
    columns.splice(below(columns.length + 1), 0, [pick(["label", "tree name", "a, b"]) + count, textColumn()]);
  const rows = Array.from({ length: 2 + below(12) }, () => columns.map(([, cell]) => cell()));
  const options = { delimiter: pick([",", "\t", ";", "|"]), quoted_string: random() < 0.2, quoted: random() < 0.1 };
  const text = stringify(hasHeader ? [columns.map(([name]) => name), ...rows] : rows, options);
  return { text, position: rows.flat().filter((cell) => typeof cell === "number") };
}

test("with a header, the position is always the one that was written", async () => {
  const random = seeded(31);
  for (let round = 0; round < 1500; round++) {
    const { text, position } = randomTable(random, true);
    const source = await read(text).catch((error) => ok(false, `${error.message}\n${text}`));
    same(source.data.position?.data, position, text);
  }
});

test("without a header, it is that one, or the report says that there are two readings", async () => {
  const random = seeded(32);
  let doubts = 0;
  for (let round = 0; round < 1500; round++) {
    const { text, position } = randomTable(random, false);
    const { data, notes } = await read(text).catch((error) => ok(false, `${error.message}\n${text}`));
    if (`${data.position?.data}` === `${position}`) continue;
    ok(
      notes.some((note) => note.includes("would also give even rows")),
      `${text} gave ${data.position?.data}`,
    );
    doubts++;
  }
  ok(doubts < 15, `${doubts} tables were read in another way`);
});

test("two readings that are both even are both named", async () => {
  const { data, notes } = await read("1\t2\t3\tTree 7\n4\t5\t6\tTree 8\n");
  same([Object.keys(data), /split at its tabs\. Its spaces/.test(notes[0])], [["position"], true]);
  for (const plain of ["1, 2, 3\n4, 5, 6\n", "1,5;2,5\n3,5;4,5\n", "1,5 2,5\n3,5 4,5\n", "1\t2\n3\t4\n"])
    same((await read(plain)).notes, [], plain);
});
