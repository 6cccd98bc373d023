// Finding and running the JavaScript tests.
import { readdirSync } from "node:fs";
import path from "node:path";
import { withDisplay } from "./browsers.js";
import { inRoot, run, stop } from "./shell.js";

/** The test files whose paths contain one of the words, or all if there is no word. */
export function testFiles(words, pattern = /\.test\.js$/) {
  const files = readdirSync(inRoot("js-tests"), { recursive: true })
    .map((file) => path.join("js-tests", file))
    .filter((file) => pattern.test(file) && (words.length === 0 || words.some((word) => file.includes(word))))
    .sort();
  return files.length > 0 ? files : stop(`No test file has ${words.join(" or ")} in its path.`);
}

export function runTestFiles(files, env) {
  const runner = ["--test", "--test-reporter=spec", "--test-concurrency=1", ...files];
  run(...withDisplay(process.execPath, runner), { stdio: "inherit", env });
}
