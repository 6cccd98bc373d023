// Every example of the manual compiles as TypeScript under `strict`, as it stands.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { inRoot } from "../../scripts/lib/shell.js";
import { BLOCKS } from "./examples.js";

/** What the manual says that its examples may assume. */
const GLOBALS = `/// <reference types="@webgpu/types" />
declare const gl: WebGL2RenderingContext, program: WebGLProgram, createProgram: () => WebGLProgram;`;

/** The modules that the manual's commands emit are compiled by the tests of modules. */
const EMITTED = BLOCKS.flatMap(({ code }) => code.match(/(?<=--emit )\w+\.js/g) ?? []);

test("the examples compile under strict", () => {
  const folder = inRoot("js-tests", "docs", "unsaved");
  const scripts = BLOCKS.filter(({ language }) => language === "html").map((block) => ({
    ...block,
    file: "",
    code: /<script type="module">([^]*)<\/script>/.exec(block.code)[1],
  }));
  const examples = [...BLOCKS.filter(({ language }) => /^[jt]s$/.test(language)), ...scripts];
  const pathOf = ({ file }, index) => path.join(folder, `${file.replace(/\.m?[jt]s$/, "") || index}.ts`);
  const sources = new Map(examples.map((block, index) => [pathOf(block, index), block]));
  sources.set(path.join(folder, "globals.d.ts"), { code: GLOBALS });
  const options = { strict: true, noEmit: true, skipLibCheck: true, moduleDetection: "force" };
  const platform = { target: "es2022", module: "nodenext", types: ["node"] };
  const settings = ts.convertCompilerOptionsFromJson({ ...options, ...platform }, inRoot()).options;
  const host = ts.createCompilerHost(settings);
  host.readFile = (name) => sources.get(path.resolve(name))?.code ?? ts.sys.readFile(name);
  host.fileExists = (name) => sources.has(path.resolve(name)) || ts.sys.fileExists(name);
  host.directoryExists = (name) => path.resolve(name) === folder || ts.sys.directoryExists(name);
  const problems = ts
    .getPreEmitDiagnostics(ts.createProgram([...sources.keys()], settings, host))
    .map((problem) => {
      const { title, code = "" } = sources.get(path.resolve(problem.file?.fileName ?? "")) ?? {};
      const lines = ts.flattenDiagnosticMessageText(problem.messageText, "\n").split("\n");
      const line = code.split("\n")[code.slice(0, problem.start).split("\n").length - 1];
      return `${title}: ${line.trim()}: ${lines.at(-1).trim()}`;
    })
    .filter((problem) => !EMITTED.some((name) => problem.includes(`Cannot find module './${name}'`)));
  assert.ok(examples.length > 30);
  assert.deepEqual(problems, []);
});
