// Runs every suite of js-tests/browser in each browser.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { BROWSERS, launch } from "../scripts/lib/browsers.js";
import { BLANK_PAGE, bundled, ISOLATED, serve } from "../scripts/lib/serve.js";
import { inRoot } from "../scripts/lib/shell.js";
import { launchWebKit, webKitIsMissing } from "../scripts/lib/webkit.js";

const folder = inRoot("js-tests", "browser");
const suites = readdirSync(folder).filter((name) => name.match(process.env.SUITE ?? ""));
const files = { "/index.html": BLANK_PAGE };
for (const suite of suites) files[`/${suite}`] = await bundled(`${folder}/${suite}`);

for (const name of [...BROWSERS, "webkit"].filter((own) => own.match(process.env.ENGINE ?? ""))) {
  test(name, { skip: name === "webkit" && webKitIsMissing() }, async (inBrowser) => {
    const server = await serve({ files, headers: ISOLATED });
    inBrowser.after(server.close);
    const browser = await (name === "webkit" ? launchWebKit() : launch(name));
    inBrowser.after(() => browser.close());
    const page = await browser.newPage();
    for (const suite of suites) {
      await inBrowser.test(suite, async (inSuite) => {
        await page.goto(server.url);
        const titles = await page.evaluate(`import("/${suite}").then(() => suite.names())`);
        assert.notEqual(titles.length, 0);
        for (const title of titles) {
          await inSuite.test(title, async () => {
            const failure = await page.evaluate(`suite.run(${JSON.stringify(title)})`);
            assert.ok(failure === null, failure);
          });
        }
      });
    }
  });
}
