// The browsers in which a test file draws.
import { test } from "node:test";
import { BROWSERS, launch } from "../../scripts/lib/browsers.js";
import { launchWebKit, webKitIsMissing } from "../../scripts/lib/webkit.js";
import { launchWindows } from "../../scripts/lib/windows.js";

const { ENGINE = "" } = process.env;

/** The Windows browser needs its own set-up, so it runs only when it is named. */
const NAMES = ENGINE === "windows" ? [ENGINE] : [...BROWSERS, "webkit"].filter((name) => name.match(ENGINE));

const LAUNCHERS = { webkit: launchWebKit, windows: launchWindows };

/** One test for each browser. `body` gets the test's context, a page, and the browser's name. */
export function testInEachBrowser(body) {
  for (const name of NAMES) {
    test(name, { skip: name === "webkit" && webKitIsMissing() }, async (inBrowser) => {
      const browser = await (LAUNCHERS[name] ?? launch)(name);
      inBrowser.after(() => browser.close());
      await body(inBrowser, await browser.newPage(), name);
    });
  }
}
