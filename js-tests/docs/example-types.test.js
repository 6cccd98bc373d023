// Every example of the manual that calls the library compiles under `strict`.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { inRoot } from "../../scripts/lib/shell.js";
import { BLOCKS } from "./examples.js";

/** What the manual says that its examples may assume. */
const GLOBALS = `/// <reference types="@webgpu/types" />
declare const gl: WebGL2RenderingContext, program: WebGLProgram, createProgram: () => WebGLProgram;`;

/** JavaScript cannot annotate a parameter or assert that a value is there, so those two complaints are let pass. */
const NEEDS_ANNOTATION =
  /implicitly has an? 'any|is possibly '(null|undefined)'|^Type '(null|undefined)' is not assignable/;

test("the examples compile under strict", () => {
  const folder = inRoot("js-tests", "docs", "unsaved");
  const examples = BLOCKS.filter(({ language }) => /^[jt]s$/.test(language));
  const pathOf = ({ file, language }, index) => path.join(folder, file || `${index}.${language}`);
  const sources = new Map(examples.map((block, index) => [pathOf(block, index), block]));
  sources.set(path.join(folder, "globals.d.ts"), { code: GLOBALS });
  const options = { strict: true, checkJs: true, noEmit: true, skipLibCheck: true, moduleDetection: "force" };
  const platform = { target: "es2022", module: "nodenext", types: [] };
  const settings = ts.convertCompilerOptionsFromJson({ ...options, ...platform }, folder).options;
  const host = ts.createCompilerHost(settings);
  host.readFile = (name) => sources.get(path.resolve(name))?.code ?? ts.sys.readFile(name);
  host.fileExists = (name) => sources.has(path.resolve(name)) || ts.sys.fileExists(name);
  host.directoryExists = (name) => path.resolve(name) === folder || ts.sys.directoryExists(name);
  const problems = ts
    .getPreEmitDiagnostics(ts.createProgram([...sources.keys()], settings, host))
    .flatMap((problem) => {
      const { title, code = "" } = sources.get(path.resolve(problem.file?.fileName ?? "")) ?? {};
      const lines = ts.flattenDiagnosticMessageText(problem.messageText, "\n").split("\n");
      const line = code.split("\n")[code.slice(0, problem.start).split("\n").length - 1];
      const isExpected = NEEDS_ANNOTATION.test(lines.at(-1).trim()) || line.includes("// throws");
      return code.includes('from "vertexpack') && !isExpected ? `${title}: ${line.trim()}: ${lines.at(-1).trim()}` : [];
    });
  assert.ok(examples.length > 30);
  assert.deepEqual(problems, []);
});
