// The benchmark still runs, and every contender's output is still right. No time is judged.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { BROWSERS } from "../scripts/lib/browsers.js";
import { inRoot } from "../scripts/lib/shell.js";

for (const engine of [...BROWSERS, "node"]) {
  test(`the benchmark runs in ${engine}`, () => {
    const args = [inRoot("bench", "main.js"), "--smoke", "--engine", engine];
    const report = execFileSync(process.execPath, args, { encoding: "utf8" });
    assert.equal(report.match(/^(columns|objects), .*hand loop .*three\.js /gm).length, 8);
    assert.equal(/^100 draws .*regl /m.test(report), engine !== "node");
    assert.equal(/^points\.csv .* MB at the peak/m.test(report), engine === "node");
  });
}
