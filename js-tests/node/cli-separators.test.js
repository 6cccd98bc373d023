// Random tables from a real CSV writer, whose text cells look like data.
import assert from "node:assert/strict";
import { test } from "node:test";
import { stringify } from "csv-stringify/sync";
import { jobOf, openModel } from "../../pkg/cli/convert.js";
import { ok, same } from "../support/assert.js";
import { seeded } from "../support/formats.js";

async function positionIn(text, flags = {}) {
  const { columns } = await openModel(
    [{ name: "in.csv", kind: "table", bytes: Buffer.from(text) }],
    jobOf(flags),
    () => {},
  );
  return columns.get("position")?.data;
}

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
  return { text, delimiter: options.delimiter, position: rows.flat().filter((cell) => typeof cell === "number") };
}

for (const [title, hasHeader, mostRefusals] of [
  ["with a header, the position is always the one that was written", true, 0],
  ["without a header, it is that one, or the refusal names a flag that gives it", false, 150],
]) {
  test(title, async () => {
    const random = seeded(31);
    let refusals = 0;
    for (let round = 0; round < 3000; round++) {
      const { text, position, delimiter } = randomTable(random, hasHeader);
      const got = await positionIn(text).catch(({ message }) => {
        ok(message.includes("--delimiter") && ++refusals <= mostRefusals, `${message}\n${text}`);
        return positionIn(text, { delimiter });
      });
      same(got, position, text);
    }
  });
}

test("two separators that both give numbers are refused, and --delimiter settles it", async () => {
  const text = "1,2,3,Tree;4;5\n6,7,8,Tree;9;10\n";
  await assert.rejects(positionIn(text), /its semicolons and its commas .* --delimiter semicolon or comma/);
  same(await positionIn(text, { delimiter: "comma" }), [1, 2, 3, 6, 7, 8]);
  same(await positionIn(text, { delimiter: ";" }), [4, 5, 9, 10]);
  same(await positionIn("1:2\n3:4\n", { delimiter: ":" }), [1, 2, 3, 4]);
});

test("a separator that is also part of a number or of a text is no doubt", async () => {
  for (const text of [
    "1.5, 2.5, Tree 7\n3.5, 4.5, Tree 8",
    "1,5;2,5\n3,5;4,5\n",
    "1,5 2,5\n3,5 4,5\n",
    "1.5\t2.5\tTree 7\n3.5\t4.5\tTree 8\n",
  ])
    same(await positionIn(text), [1.5, 2.5, 3.5, 4.5], text);
});
