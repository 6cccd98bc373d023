// Builds the demo, and drives it in both browsers.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";
import { BROWSERS, launch } from "../../scripts/lib/browsers.js";
import { BLANK_PAGE, serve } from "../../scripts/lib/serve.js";
import { ROOT } from "../../scripts/lib/shell.js";
import { folderWith, succeed } from "../consumers/project.js";
import { watchedPage } from "../support/page.js";

const built = folderWith({});
succeed(ROOT, "npm", ["start", "--", "build", "--outDir", built, "--emptyOutDir"]);

export const textOf = (page, selector) => page.$eval(selector, (node) => node.textContent);

export const until = (page, selector, pattern) =>
  page.waitForFunction(
    (own, source) => new RegExp(source).test(document.querySelector(own).textContent),
    {},
    selector,
    pattern.source,
  );

/** Until the explorer has finished its run. */
export const settled = (page) => page.waitForSelector('#explorer[aria-busy="false"]');

export async function setValue(page, selector, value) {
  await page.$eval(
    selector,
    (control, own) => {
      control.value = own;
      for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
    },
    value,
  );
  await settled(page);
}

/** What a scene's canvas shows: the shares of its pixels that are bright, amber and blue. */
export async function look(page, scene) {
  const canvas = await page.$(`#${scene} canvas`);
  await canvas.evaluate(async (own) => {
    own.scrollIntoView({ block: "center", behavior: "instant" });
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  });
  const { data, width } = PNG.sync.read(Buffer.from(await canvas.screenshot()));
  const seen = { bright: 0, amber: 0, blue: 0, shades: new Set(), data, width };
  for (let at = 0; at < data.length; at += 4) {
    const [red, green, blue] = data.subarray(at, at + 3);
    if (Math.max(red, green, blue) < 90) continue;
    seen.bright += 4 / data.length;
    if (red > green && green > blue * 1.3) seen.amber += 4 / data.length;
    if (blue > red * 1.3) seen.blue += 4 / data.length;
    seen.shades.add(red);
  }
  return seen;
}

export async function open(browser, url, width = 1280) {
  const { page, complaints } = await watchedPage(browser);
  await page.setViewport({ width, height: 800 });
  // With reduced motion the scenes start paused, so every run sees them from the same side.
  await page.evaluateOnNewDocument(() => void (globalThis.matchMedia = () => ({ matches: true })));
  await page.goto(url);
  await until(page, "#stride", /bytes/);
  return { page, complaints };
}

/** Each case gets a new page, and its browser. The page's console must stay quiet. */
export function testCases(cases) {
  for (const name of BROWSERS) {
    test(name, async (inBrowser) => {
      const [server, browser] = [
        await serve({ folder: built, files: { "/elsewhere.html": BLANK_PAGE } }),
        await launch(name),
      ];
      inBrowser.after(() => browser.close().finally(server.close));
      for (const [title, body] of Object.entries(cases)) {
        await inBrowser.test(title, async (context) => {
          const { page, complaints } = await open(browser, server.url);
          await body(page, { browser, context }).finally(() => page.close());
          assert.deepEqual(complaints, []);
        });
      }
    });
  }
}
