// Only Chromium lets a test ask for a garbage collection.
import assert from "node:assert/strict";
import { test } from "node:test";
import { launch } from "../../scripts/lib/browsers.js";
import { BLANK_PAGE, bundled, serve } from "../../scripts/lib/serve.js";
import { inRoot } from "../../scripts/lib/shell.js";

async function openPage(context) {
  const files = { "/index.html": BLANK_PAGE, "/page.js": await bundled(inRoot("js-tests", "garbage", "page.js")) };
  const [server, browser] = [await serve({ files }), await launch("chromium")];
  context.after(() => browser.close().finally(server.close));
  const page = await browser.newPage();
  await page.goto(server.url);
  return { page, session: await page.createCDPSession() };
}

const allocations = ({ callFrame, selfSize, children }) => [
  ...(selfSize > 0 ? [{ name: callFrame.functionName, bytes: selfSize }] : []),
  ...children.flatMap(allocations),
];

/** The functions that allocate more than `mostBytes` in a frame of what `start` returns. */
async function allocators(context, start, frames, mostBytes) {
  const { page, session } = await openPage(context);
  await page.evaluate(`import("/page.js").then((own) => void (globalThis.run = own.${start}))`);
  let found;
  // Until the engine has optimised a function, it boxes some numbers.
  for (let round = 0; round < 12 && found?.length !== 0; round++) {
    const everything = { includeObjectsCollectedByMinorGC: true, includeObjectsCollectedByMajorGC: true };
    await session.send("HeapProfiler.startSampling", { samplingInterval: 512, ...everything });
    await page.evaluate(`run(${frames})`);
    const { profile } = await session.send("HeapProfiler.stopSampling");
    found = allocations(profile.head).filter(({ bytes }) => bytes > frames * mostBytes);
  }
  return found;
}

// The smallest object has 12 bytes.
test("a steady frame allocates nothing", async (context) =>
  assert.deepEqual(await allocators(context, "steadyFrames()", 2000, 6), []));

test("setValues allocates nothing for each id", async (context) =>
  assert.deepEqual(await allocators(context, "movingFrames(5000)", 200, 5000), []));

test("what is dropped without delete() is collected", async (context) => {
  const { page, session } = await openPage(context);
  for (const name of ["dropCanvas", "dropArray"]) {
    await page.evaluate(`import("/page.js").then((own) => void (globalThis.dropped = own.${name}()))`);
    let alive;
    for (let round = 0; round < 20 && alive?.length !== 0; round++) {
      await session.send("HeapProfiler.collectGarbage");
      alive = await page.evaluate("dropped.flatMap((one) => one.deref()?.[Symbol.toStringTag] ?? [])");
    }
    assert.deepEqual(alive, [], name);
  }
});
