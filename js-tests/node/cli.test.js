import { mkdirSync, readFileSync, truncateSync } from "node:fs";
import { test } from "node:test";
import { Layout } from "vertexpack";
import { inRoot } from "../../scripts/lib/shell.js";
import { ok, same } from "../support/assert.js";
import { inFolder } from "../support/cli.js";

const ROWS = [
  { position: [1, 2, 0.1], normal: [0, 1, 0], größe: 3 },
  { position: [4, 5, 6], normal: [0.6, 0.8, 0], größe: 4 },
];
const JSON_TEXT = JSON.stringify(ROWS, null, 2);
const LINES = ROWS.map((row) => `${JSON.stringify(row)}\n`).join("");

function packed(input, options = "", { name = "in.json", files = {} } = {}) {
  const folder = inFolder({ [name]: input, ...files });
  const { status, stdout, stderr } = folder.run(`${name} -o out.bin ${options}`.trim(), input);
  same([status, stderr], [0, ""]);
  const layout = Layout.fromJSON(folder.read("out.layout.json").toString());
  return { stdout, layout, bytes: folder.read("out.bin"), formats: layout.attributes.map(({ format }) => format) };
}

test("with no layout it loses nothing, and prints its table", () => {
  const { layout, bytes, stdout } = packed(JSON_TEXT);
  same(layout.unpack(bytes).position, [1, 2, Math.fround(0.1), 4, 5, 6]);
  ok(/format +offset +largest error +bytes saved\nposition +float32x3 +0 +1.5e-9 +0\n/.test(stdout), stdout);
});

test("columns, JSON Lines, standard input, marks, UTF-16 and CRLF give the same files", () => {
  const { bytes, layout } = packed(JSON_TEXT);
  const columns = JSON.stringify(
    Object.fromEntries(Object.keys(ROWS[0]).map((key) => [key, ROWS.map((row) => row[key])])),
  );
  const spellings = (text) => [
    text,
    `\uFEFF${text}`,
    text.replaceAll("\n", "\r\n"),
    Buffer.from(`\uFEFF${text}`, "utf16le"),
    Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  ];
  const inputs = [...spellings(JSON_TEXT), ...spellings(LINES), columns].map((input) => [input, "in.json"]);
  for (const [input, name] of [
    ...inputs,
    [LINES, "in.jsonl"],
    [JSON_TEXT, "in.jsonl"],
    [JSON.stringify(ROWS), "in.jsonl"],
    [LINES, "-"],
    [JSON_TEXT, "-"],
  ]) {
    const result = packed(input, "", { name });
    same([result.bytes, result.layout.toJSON()], [bytes, layout.toJSON()]);
  }
});

test("--layout is inline, a spec file or a stored layout, and says what it left out", () => {
  const spec = { position: "float16x3", normal: "snorm10-10-10-2" };
  const files = { "spec.json": JSON.stringify(spec), "stored.json": JSON.stringify(new Layout(spec)) };
  for (const option of ["position=float16x3,normal=snorm10-10-10-2", ...Object.keys(files)]) {
    const { bytes, stdout } = packed(JSON_TEXT, `--layout ${option}`, { files });
    same(bytes, new Layout(spec).pack(ROWS));
    ok(/normal .* 16\n2 rows of 12 bytes: 24 bytes, against 48 as float32\nNot packed: größe/.test(stdout), stdout);
  }
});

test("--fit takes bounds inline or from a file", () => {
  const files = {
    "bounds.json": JSON.stringify({ position: { error: 0.1, remap: true }, normal: 0.005, größe: { integer: true } }),
  };
  for (const option of ["position=0.1:remap,normal=0.005,größe=integer", "bounds.json"]) {
    const { formats, layout } = packed(JSON_TEXT, `--fit ${option}`, { files });
    same(
      [formats.slice(1), layout.stride, layout.toJSON().attributes[2].integer],
      [["unorm8x3", "uint8"], 12, undefined],
    );
  }
});

test("direction, sumToOne, default and optional in a bound are inline too", () => {
  const rows = [{ normal: [0, 0.6, -0.8], weights: [1, 1, 1, 0], color: [1, 0.2, 0] }];
  const bounds = "normal=0.001:direction,weights=format=unorm8x4:sumToOne,color=0.01:default=0/0/0/1,uv=optional";
  const { layout, bytes, stdout } = packed(JSON.stringify(rows), `--fit ${bounds}`);
  same([layout.toJSON().version, bytes.subarray(4)], [2, [255, 51, 0, 255, 85, 85, 85, 0]]);
  ok(/normal +snorm16x2 \+ octahedral .* 8\n/.test(stdout), stdout);
  same(packed('{ "uv": [0, 1, 1, 0] }', "--fit uv=size=2").formats, ["uint8x2"]);
  same(packed(JSON_TEXT, "--layout normal=snorm10-10-10").stdout.includes("8 bytes, against 24"), true);
});

test("a legacy code page is no obstacle where it affects only labels", () => {
  const text = JSON.stringify([{ id: 7, name: "Zürich", Straße: "a" }]);
  for (const options of ["", "-l id=uint8"]) same(packed(Buffer.from(text, "latin1"), options).bytes, [7, 0, 0, 0]);
});

test("--weld writes the distinct rows, and the indices beside them", () => {
  const folder = inFolder({ "in.json": '{ "id": [[5], [6], [5], [5]] }' });
  const { stdout } = folder.run("in.json -o out.bin --weld");
  same(
    [folder.read("out.bin"), folder.read("out.indices.bin")],
    [
      [5, 0, 0, 0, 6, 0, 0, 0],
      [0, 0, 1, 0, 0, 0, 0, 0],
    ],
  );
  ok(stdout.includes("Welded to 2 rows: 8 bytes, and 4 16-bit indices"), stdout);
  same(folder.run("out.indices.bin -o out.bin --weld").status, 2);
});

test("bad input gets one line, and leaves the old output as it was", () => {
  const cases = [
    [JSON_TEXT, " -l position=unorm8x3", /in\.json: attribute "position", row 0: 2 .*OUT_OF_RANGE/],
    [`${LINES}{"position":[1,2],"normal":[0,0,0],"größe":1}`, "", /in\.json: row 2 \(position\) lacks component 2/],
    [`${LINES}\n{"position":[1,`, "", /in\.json: row 2, line 4: it is not JSON/],
    [JSON_TEXT.slice(0, 40), "", /in\.json: .*not JSON/],
    [Buffer.from(JSON_TEXT, "utf16le"), "", /in\.json: .*UTF-16 without its byte-order mark/],
    [JSON_TEXT.replace("0.1", "NaN"), "", /in\.json: line 6: .*no NaN/],
    [JSON_TEXT.replace("0.1", "-Infinity"), "", /in\.json: line 6: .*no Infinity/],
    [JSON_TEXT.replace("0.1", "0.1 // z"), "", /in\.json: line 6: .*no comments/],
    [JSON_TEXT.replace("0.1", "0.1,"), "", /in\.json: line 6: .*trailing comma/],
    [JSON_TEXT.replace(": 4", ": 4,"), "", /in\.json: line 26: .*trailing comma/],
    [JSON_TEXT.replace("0.8", "oops"), "", /in\.json: line 23: it is not JSON/],
    [LINES.replace("\n", ",\n"), "", /in\.json: row 0, line 1: .*trailing comma/],
    ["", "", /in\.json: it is empty/],
    ["null", "", /in\.json: it has neither/],
    ['[{"a\\n\\u001b[2J": [1,2,3,4,5]}]', "", /in\.json: attribute/],
    [JSON_TEXT, " -l missing.json", /missing\.json: no such file/],
  ];
  for (const [input, options, message] of cases) {
    const folder = inFolder({ "in.json": input, "out.bin": "old", "out.layout.json": "old" });
    const { status, stdout, stderr } = folder.run(`in.json -o out.bin${options}`);
    ok(message.test(stderr) && /^\P{Cc}+\n$/u.test(stderr), `${stderr} is one line like ${message}`);
    same(
      [status, stdout, `${folder.read("out.bin")}${folder.read("out.layout.json")}`, folder.list().length],
      [1, "", "oldold", 3],
    );
  }
});

test("if one output cannot be written, neither is", () => {
  const folder = inFolder({ "in.json": JSON_TEXT, "out.bin": "old" });
  mkdirSync(folder.at("out.layout.json"));
  same([folder.run("in.json -o out.bin").status, `${folder.read("out.bin")}`, folder.list().length], [1, "old", 3]);
});

test("input past the stated limit is refused", () => {
  const folder = inFolder({ "in.json": "" });
  const limit = Number(/(\d+) MiB/.exec(folder.run("--help").stdout)[1]);
  truncateSync(folder.at("in.json"), limit * 2 ** 20 + 1);
  for (const result of [folder.run("in.json -o out.bin"), folder.run("-o out.bin", folder.read("in.json"))]) {
    ok(result.status === 1 && result.stderr.includes(`limit of ${limit} MiB`), result.stderr);
  }
});

test("bad usage exits with 2, and --version with 0", () => {
  const folder = inFolder({ "in.json": JSON_TEXT });
  const lines = [
    "in.json",
    "in.json -o",
    "- - -o x.bin",
    "in.json -o x",
    "in.json -o x.bin --wat",
    "in.json -o x.bin -l a=float",
    "in.json -o x.bin -f a=big",
    "in.json -o x.bin -l a=uint8 -f a=1",
  ];
  for (const line of lines) same(folder.run(line).status, 2, line);
  const { status, stdout } = folder.run("--version");
  same(
    [status, stdout.trim(), folder.list()],
    [0, JSON.parse(readFileSync(inRoot("package.json"))).version, ["in.json"]],
  );
});
