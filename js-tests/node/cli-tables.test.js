// Tables, as people save them.
import { test } from "node:test";
import { near, ok, same } from "../support/assert.js";
import { converted, expectRefusal } from "../support/cli.js";
import { placesOf } from "../support/packed-files.js";

const ROWS = [
  [1.5, -2.25, 3, 10],
  [4.125, 5, 6.5, 20],
  [1234.5, 8, 9, 30],
];
const CLEAN = `x,y,z,höhe\n${ROWS.join("\n")}\n`;

test("every way to save a table gives the same files", () => {
  const german = CLEAN.replaceAll(",", ";").replaceAll(".", ",");
  const tables = {
    "semicolons with decimal commas": german,
    "grouped thousands": german.replace("1234", "1.234"),
    "quoted decimal commas": german.replace(/[^;\n]+/g, '"$&"').replaceAll(";", ","),
    tabs: CLEAN.replaceAll(",", "\t"),
    "spaces that line up": CLEAN.replaceAll(",", "   "),
    "a byte-order mark and CRLF": `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`,
    "UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le"),
    "big-endian UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16(),
    "a title": `Survey of 3 May, 2024\n\n${CLEAN}`,
    "a title with its empty cells": `Survey,,,\n,,,\n${CLEAN}`,
    "blank rows": CLEAN.replaceAll("\n", "\n\n,,,\n"),
    "quoted numbers": CLEAN.replace(/[^,\n]+/g, '"$&"'),
    capitals: CLEAN.replace("x,y,z", "X, Y, Z"),
    "a comment for a header": `//${CLEAN}`,
    "a delimiter at each end": CLEAN.replaceAll("\n", ",\n"),
  };
  for (const [how, table] of Object.entries({ clean: CLEAN, ...tables })) {
    same(
      converted({ "in.csv": table }).columns,
      { position: ROWS.flatMap((row) => row.slice(0, 3)), höhe: [10, 20, 30] },
      how,
    );
  }
});

test("a code page can only misspell a name, even two alike", () => {
  const { columns } = converted({ "in.csv": Buffer.from("x;y;ä;ö\n1\xa0234,5;2;3;4\n", "latin1") });
  same(Object.values(columns), [[1234.5, 2], [3], [4]]);
});

test("optional cells at the end of a row are blanks, in the first row too", () => {
  const table = { "in.csv": "1.5,2,3\n4,5,6,7,8,9,10\n1,1,1,1,1,1,1\n" };
  expectRefusal(table, "", /line 1, column 4 is blank/);
  same(converted(table, "--layout position=float32x3").columns.position, [1.5, 2, 3, 4, 5, 6, 1, 1, 1]);
  const late = converted({ "in.csv": `${"1.5,2,3\n".repeat(500)}4,5,6,oak\n` });
  same([late.mesh.vertexCount, late.stdout.includes("column4 (text in line 501)")], [501, true]);
});

test("with no header, the first three columns are the position", () => {
  for (const name of ["in.xyz", "-"]) {
    const { columns, mesh } = converted({ [name]: ROWS.join("\n").replaceAll(",", " ") });
    same([Object.keys(columns), columns.column4, mesh.parts[0].mode], [["position", "column4"], [10, 20, 30], 0]);
  }
});

test("text columns are listed, and colours go from 0 to 1", () => {
  const { stdout, columns } = converted({
    "in.csv": 'name,x,y,red,green,blue\n"Oak, old",1,2,255,0,0\nAsh,3,4,0,0,255\n',
  });
  same(columns, { position: [1, 2, 3, 4], color: [1, 0, 0, 0, 0, 1] });
  ok(stdout.includes("Not packed: name (text in line 2)\nColours were divided by 255."), stdout);
});

test("a total under the rows is no point", () => {
  const { stdout, columns } = converted({ "in.csv": "name,x,y\nSum,1,2\nAsh,3,4\nTotal,4,6\n" });
  same([columns.position, stdout.includes("Not packed: the total in line 4")], [[1, 2, 3, 4], true]);
});

test("a row that starts with #, or has only gaps, is never dropped in silence", () => {
  for (const cell of ["#DIV/0!", "#NAME?", "#WERT!", "#N/A", "#NV", "####", "nan"]) {
    for (const row of [`${cell},2,3`, `${cell},${cell},${cell}`]) {
      expectRefusal({ "in.csv": `x,y,z\n${row}\n4,5,6\n7,8,9\n` }, "", /line 2, column 1 \(x\) has "/);
    }
  }
  same(converted({ "in.csv": "x,y\n-,-\n1,2\n3,4\n" }).columns.position, [1, 2, 3, 4]);
  same(converted({ "in.csv": "tint,x,y\nred,1,2\n#ff8800,3,4\n" }).columns.position, [1, 2, 3, 4]);
  same(converted({ "in.csv": "id,x,y\n#7,3,4\nA,1,2\n#####\n# a note\nB,5,6\n" }).columns.position, [3, 4, 1, 2, 5, 6]);
  expectRefusal({ "in.csv": "x,y\n1,2\n# 3,4\n5,6\n" }, "", /line 3 is a row of numbers behind the mark of a comment/);
});

test("a bound or a layout may name the table's own columns", () => {
  const table = { "in.csv": "east,north,x,y\n1,2,3,4\n" };
  same(converted(table, "--fit place=from=north/east").columns, { place: [2, 1], position: [3, 4] });
  same(converted(table, "-q --fit position=from=y/x").columns.position, [4, 3]);
  same(converted(table, "--layout y=uint8").columns, { y: [4] });
});

test("a cell without a number is named, and default or clamp lets it pass", () => {
  const table = (cell) => ({ "in.csv": `title\nx,y,z\n1,2,3\n\n4,${cell},6\n7,8,9\n` });
  expectRefusal(
    table("five"),
    "--fit position=default=0",
    /line 5, column 2 \(y\) has "five", but position needs numbers/,
  );
  expectRefusal({ "in.csv": "1,2,3,4\n0,five,6,7\n1,1,1,1\n" }, "", /line 2, column 2 has "five"/);
  for (const cell of ["", "nan", "NaN"])
    expectRefusal(table(cell), "", /line 5, column 2 \(y\).*position=default=0.*position=clamp/);
  same(converted(table(""), "--fit position=default=0/-1/0").columns.position, [1, 2, 3, 4, -1, 6, 7, 8, 9]);
  const clamped = converted(table("nan"), "--fit position=format=unorm16x3:remap:clamp");
  near(clamped.columns.position, [1, 2, 3, 4, 2, 6, 7, 8, 9], 1e-4);
  ok(clamped.stdout.includes("Cells without a number in position: 1"), clamped.stdout);
  same(converted(table(""), "--layout z=uint8").columns.z, [3, 6, 9]);
});

test("what could be misread is refused with its line", () => {
  expectRefusal({ "in.csv": "x,y,z\n1,2,3\n4,5,6\n1,5,2,3\n" }, "", /line 4 has 4 cells/);
  expectRefusal({ "in.csv": "x\ty\n1,234\t5\n" }, "", /line 2, column 1: the comma/);
  expectRefusal({ "in.csv": 'x,y\n1,2\n3,"4' }, "", /line 3: a quote is not closed/);
  expectRefusal({ "in.csv": "x,y\n" }, "", /no rows of numbers/);
  expectRefusal(
    { "in.csv": "x,y\n\n1,2\n3,400\n" },
    "--layout position=uint8x2",
    /line 4: attribute "position", row 1/,
  );
});

test("doubles stay doubles until they are packed", () => {
  const rows = Array.from({ length: 50 }, (_, at) => [
    665187.522 + at * 0.731,
    5648349.895 - at * 1.013,
    241.767 + at * 0.3,
  ]);
  const packed = converted({ "in.csv": rows.join("\n") }, "--fit position=0.0005:remap");
  near(placesOf(packed), rows, 0.0005);
  same(packed.layout.attributes[0].format, "unorm16x3");
});

test("--precision bounds all that has fractions, each axis of a table by its own extent", () => {
  const rows = Array.from({ length: 50 }, (_, at) => [
    Math.sin(at) / 1000,
    Math.cos(at),
    Math.sin(at * 3) * 1000,
    Math.cos(at * 7),
    at * 100,
  ]);
  const { columns, layout } = converted(
    { "in.csv": `x,y,z,mass,id\n${rows.join("\n")}` },
    "--precision 0.01 --align bits",
  );
  near(
    rows.map((_, at) => columns.position[at * 3]),
    rows.map(([x]) => x),
    0.00002,
  );
  same(
    [columns.id, layout.attributes.map(({ format }) => format)],
    [rows.map((row) => row[4]), ["unorm6x3", "snorm6", "uint13"]],
  );
});
