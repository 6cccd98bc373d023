import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import ts from "typescript";
import { inRoot } from "../../scripts/lib/shell.js";

const typings = readFileSync(inRoot("pkg", "index.d.ts"), "utf8");

function problemsIn(file, options) {
  const settings = { strict: true, noEmit: true, target: "es2022", module: "nodenext", types: [], ...options };
  const program = ts.createProgram([file], ts.convertCompilerOptionsFromJson(settings, inRoot()).options);
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}));
}

function nodesOf(root) {
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

const nodes = nodesOf(ts.createSourceFile("index.d.ts", typings, ts.ScriptTarget.Latest, true));

test("right programs compile, and wrong ones do not", () => {
  assert.equal(problemsIn(inRoot("js-tests", "types", "cases.ts"), { skipLibCheck: true }), "");
});

test("the typings hold with the DOM's and without", () => {
  assert.equal(problemsIn(inRoot("pkg", "index.d.ts"), { lib: ["es2022", "dom"] }), "");
  assert.equal(problemsIn(inRoot("pkg", "index.d.cts"), { lib: ["es2022"] }), "");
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
