import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { inRoot } from "../../scripts/lib/shell.js";

const typings = readFileSync(inRoot("pkg", "index.d.ts"), "utf8");

const settingsWith = (options) =>
  ts.convertCompilerOptionsFromJson(
    { strict: true, noEmit: true, target: "es2022", module: "nodenext", types: [], ...options },
    inRoot(),
  ).options;

function problemsIn(file, options) {
  const program = ts.createProgram([file], settingsWith(options));
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}));
}

/** For each error in `code`, the text that an editor underlines, the last line of its message, and how many lines that has. */
function errorsOf(code, options) {
  const [file, settings] = [
    inRoot("js-tests", "types", "unsaved.ts"),
    settingsWith({ skipLibCheck: true, ...options }),
  ];
  const host = ts.createCompilerHost(settings);
  host.readFile = (name) => (path.resolve(name) === file ? code : ts.sys.readFile(name));
  return ts.getPreEmitDiagnostics(ts.createProgram([file], settings, host)).map(({ start, length, messageText }) => {
    const lines = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n");
    return [code.slice(start, start + length), lines.at(-1).trim(), lines.length];
  });
}

function nodesOf(root) {
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

const nodes = ["index.d.ts", "pack.d.ts"].flatMap((name) =>
  nodesOf(ts.createSourceFile(name, readFileSync(inRoot("pkg", name), "utf8"), ts.ScriptTarget.Latest, true)),
);

test("right programs compile, and wrong ones do not", () => {
  assert.equal(problemsIn(inRoot("js-tests", "types", "cases.ts"), { skipLibCheck: true }), "");
});

test("a mistake is reported on the bad property, in a short message", () => {
  const errors = errorsOf(`import { Layout, VertexArray, VertexBuffer } from "vertexpack";
    declare const gl: WebGL2RenderingContext;
    const layout = new Layout({ position: "float32x3", color: { format: "unorm8x4", default: 1 } });
    layout.pack([{ position: [1, 2, 3] }, { position: [1, 2, 3], color: ["1"] }]);
    new VertexArray(gl, { layout, vertices: [{ position: 1 }] });
    new VertexBuffer(gl, { layout }).append([{ position: 1 }]);
    layout.pack({ position: "none" });
    new Layout({ position: { format: "float32", defualt: 1 } });
    Layout.fit([{ a: 1 }], { a: { error: 1, remapp: true }, b: 0.1 });`);
  assert.deepEqual(errors, [
    ['"1"', "Type 'string' is not assignable to type 'Vector'.", 1],
    ["position", "Type 'number' is not assignable to type 'WideValue'.", 1],
    ["position", "Type 'number' is not assignable to type 'WideValue'.", 1],
    ["position", "Type 'string' is not assignable to type 'Column<WideValue>'.", 1],
    ["defualt", `Type 'number' is not assignable to type 'UnknownOption<"defualt">'.`, 2],
    ["remapp", `Type 'true' is not assignable to type 'boolean & UnknownOption<"remapp">'.`, 1],
  ]);
});

test("an error about data in a variable has three lines, and names the key", () => {
  const errors = errorsOf(`import { Layout, MeshPool, VertexArray, VertexBuffer } from "vertexpack";
    declare const gl: WebGL2RenderingContext;
    const layout = new Layout({ position: "float32x3", id: "uint8" });
    const [strings, misspelt] = [[{ position: ["1"], id: 1 }], { postion: [1], id: [1] }];
    new VertexArray(gl, { layout, vertices: strings });
    new VertexArray(gl, { instanceLayout: layout }).setInstances(misspelt);
    new VertexBuffer(gl, { layout, data: misspelt }).append(strings);
    new MeshPool(gl, { layout }).add({ vertices: strings });
    layout.pack(misspelt);`);
  assert.ok(errors.length >= 5);
  for (const [, lastLine, lines] of errors) assert.ok(lines <= 3 && lastLine.includes('<"position">'), lastLine);
});

test("a fitted layout keeps the names of its data's keys, and any other name may be absent", () => {
  const code = `import { Layout } from "vertexpack";
    const rows = [{ position: [1, 2, 3] }];
    Layout.fit(rows).measure(rows).position.toFixed();
    Layout.fitAll([{ x: [1] }], { p: { from: ["x"] } }).unpack(new ArrayBuffer(0)).p.length;
    Layout.fit(rows).measure(rows).positon.toFixed();`;
  assert.deepEqual(
    errorsOf(code, { noUncheckedIndexedAccess: true }).map(([text]) => text),
    ["Layout.fit(rows).measure(rows).positon"],
  );
});

test("the typings hold with the DOM's and without", () => {
  assert.equal(problemsIn(inRoot("pkg", "index.d.ts"), { lib: ["es2022", "dom"] }), "");
  assert.equal(problemsIn(inRoot("pkg", "index.d.cts"), { lib: ["es2022"] }), "");
  assert.equal(problemsIn(inRoot("pkg", "pack.d.ts"), { lib: ["es2022"] }), "");
});

test("the typings have no any, and a doc comment on every export and member", () => {
  const show = (node) => node.parent.getText().slice(0, 80);
  assert.deepEqual(nodes.filter(({ kind }) => kind === ts.SyntaxKind.AnyKeyword).map(show), []);
  const isExported = (node) => node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
  const isMember = (node) => (ts.isClassElement(node) || ts.isTypeElement(node)) && !ts.isMappedTypeNode(node.parent);
  const documented = nodes.filter((node) => isExported(node) || isMember(node));
  assert.ok(documented.length > 150);
  assert.deepEqual(
    documented.filter((node) => !node.jsDoc).map((node) => node.getText().slice(0, 80)),
    [],
  );
});

test("the typings match the snapshot; UPDATE_SNAPSHOT=1 accepts a change", () => {
  const snapshot = inRoot("js-tests", "types", "snapshot.d.ts");
  if (process.env.UPDATE_SNAPSHOT) writeFileSync(snapshot, typings);
  assert.deepEqual(typings.split("\n"), readFileSync(snapshot, "utf8").split(/\r?\n/));
});
