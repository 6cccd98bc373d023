// Runs every suite of js-tests/browser in each browser.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { BLANK_PAGE, bundled, ISOLATED, serve } from "../scripts/lib/serve.js";
import { inRoot } from "../scripts/lib/shell.js";
import { testInEachBrowser } from "./support/engines.js";

const folder = inRoot("js-tests", "browser");
const suites = readdirSync(folder).filter((name) => name.match(process.env.SUITE ?? ""));
const files = { "/index.html": BLANK_PAGE };
for (const suite of suites) files[`/${suite}`] = await bundled(`${folder}/${suite}`);

testInEachBrowser(async (inBrowser, page) => {
  const server = await serve({ files, headers: ISOLATED });
  inBrowser.after(server.close);
  for (const suite of suites) {
    await inBrowser.test(suite, async (inSuite) => {
      await page.goto(server.url);
      const titles = await page.evaluate(`import("/${suite}").then(() => suite.names())`);
      assert.notEqual(titles.length, 0);
      for (const title of titles) {
        await inSuite.test(title, async (inTest) => {
          const { failure, skipped } = await page.evaluate(`suite.run(${JSON.stringify(title)})`);
          if (skipped) inTest.skip(skipped);
          assert.ok(failure === undefined, failure);
        });
      }
    });
  }
});
