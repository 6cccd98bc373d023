// The demo's scenes, judged by their pixels.
import assert from "node:assert/strict";
import { ROOT } from "../../scripts/lib/shell.js";
import { folderWith } from "../consumers/project.js";
import { startServer, watchedPage } from "../support/page.js";
import { look, open, setValue, testCases, textOf, until } from "./driver.js";

testCases({
  async "the skinned mesh takes a colour from each bone, and moves"(page) {
    const before = await look(page, "skinning");
    assert.ok(before.blue > 0.002 && before.bright > before.blue + 0.005, `${before.blue} ${before.bright}`);
    assert.match(await textOf(page, "#skinning tbody"), /jointsuvec4bufferuint8x4/);
    await page.click("#skinning .pause");
    assert.ok(!(await look(page, "skinning")).data.equals(before.data));
  },

  async "100,000 instances switch from a constant colour to a buffer and back"(page) {
    await setValue(page, "#count", "100000");
    assert.match(await textOf(page, "#instances tbody"), /100000/);
    const constant = await look(page, "instances");
    assert.ok(constant.amber > 0.03 && constant.blue === 0, `${constant.amber} ${constant.blue}`);
    const toggle = () => page.$eval("#own-colors", (box) => box.click());
    await toggle();
    assert.ok((await look(page, "instances")).blue > 0.005);
    await toggle();
    assert.ok((await look(page, "instances")).data.equals(constant.data));
  },

  async "the block world draws only the chunks in view, and is edited by keyboard and pointer"(page) {
    const before = await look(page, "world");
    assert.ok(before.bright > 0.8 && before.blue > 0.02 && before.amber > 0, `${before.bright} ${before.blue}`);
    const [drawn, all, calls] = (await textOf(page, "#drawn")).match(/\d+/g).map(Number);
    assert.ok(all === 289 && drawn > 30 && drawn < all / 2 && calls > 5, `${drawn} of ${all} in ${calls}`);
    assert.match(await textOf(page, "#pool-bytes"), /\d{3},\d{3} bytes/);

    assert.match(await textOf(page, "#props"), /^\d+ bunnies in view/);

    const cursor = async () => (await textOf(page, "#cursor")).match(/\d+/g).map(Number);
    const press = async (key, times) => {
      for (let time = 0; time < times; time++) await page.keyboard.press(key);
    };
    const [x, z, height] = await cursor();
    await page.focus("#world canvas");
    const focused = await look(page, "world");
    await press("Enter", 6);
    assert.deepEqual(await cursor(), [x, z, height + 6]);
    assert.ok((await look(page, "world")).amber > focused.amber * 2);
    await press("Delete", 6);
    assert.ok((await look(page, "world")).data.equals(focused.data));
    await press("ArrowRight", 2);
    assert.deepEqual((await cursor()).slice(0, 2), [x + 2, z]);
    await press("ArrowRight", 80);
    assert.ok((await look(page, "world")).bright > 0.8, "chunks have come where there were none");
    assert.match(await textOf(page, "#drawn"), /of 289 meshes/);

    await page.hover("#world canvas");
    const [pointed, hovered] = [await cursor(), await look(page, "world")];
    await page.click("#world canvas");
    assert.deepEqual(await cursor(), pointed.with(2, pointed[2] + 1));
    assert.ok(!(await look(page, "world")).data.equals(hovered.data));
  },

  async "the block world's keys and buttons act in the middle, wherever the view and the pointer have been"(page) {
    const column = async () => (await textOf(page, "#cursor")).match(/\d+/g).slice(0, 2).map(Number);
    const travelAndBuild = async () => {
      await page.click("#world .pause");
      await look(page, "world");
      await page.evaluate(async () => {
        for (let frame = 0; frame < 40; frame++) await new Promise(requestAnimationFrame);
      });
      await page.focus("#world canvas");
      await page.keyboard.press("Enter");
      return column();
    };
    const [startX] = await column();
    const [x, z] = await travelAndBuild();
    assert.ok(x > startX, `${x}`);
    const { x: left, y: top } = await (await page.$("#world canvas")).boundingBox();
    await page.mouse.move(left + 40, top + 40);
    assert.notDeepEqual(await column(), [x, z]);
    await page.keyboard.press("ArrowDown");
    assert.deepEqual(await column(), [x, z + 1]);
    await page.click('#steering [aria-label="West"]');
    assert.deepEqual(await column(), [x - 4, z + 1]);
    assert.equal(await textOf(page, "#world .pause"), "Play");
    assert.ok((await travelAndBuild())[0] > x - 4);
  },

  async "every scene returns after its context is lost, by keyboard"(page) {
    for (const scene of ["explorer", "skinning", "instances", "world"]) {
      const before = await look(page, scene);
      await page.focus(`#${scene} .lose`);
      await page.keyboard.press("Enter");
      await until(page, `#${scene} .status`, /lost/);
      await until(page, `#${scene} .status`, /^$/);
      assert.ok(before.bright > 0.01 && (await look(page, scene)).data.equals(before.data), scene);
    }
  },

  async "the race fills its progress bar and draws four bars"(page) {
    await page.$eval("#start-race", (button) => button.click());
    await until(page, "#race-chart", /ms/);
    assert.equal(await page.$eval("#race-progress", (bar) => bar.value), 1);
    const widths = await page.$$eval("#race-chart .bar", (bars) => bars.map((bar) => parseFloat(bar.style.width)));
    assert.ok(widths.length === 4 && Math.min(...widths) > 0 && Math.max(...widths) === 100, `${widths}`);
    assert.match(await textOf(page, "#race-result"), /columns, .* as fast as .*objects, .* as fast as /);
  },

  async "nothing is wider than a phone"(page) {
    await page.setViewport({ width: 360, height: 800 });
    assert.ok(await page.evaluate("document.documentElement.scrollWidth <= 360"));
    const boxOf = async (selector) => (await page.$(selector)).boundingBox();
    const [picture, controls] = [await boxOf("#instances canvas"), await boxOf("#instances .card")];
    assert.ok(Math.abs(controls.y - picture.y - picture.height) < 30, "the controls of Instances are by their picture");
  },

  async "npm start serves it"(_, { browser, context }) {
    const started = await startServer(ROOT, "npm", ["start"], { DEMO_CACHE_DIR: folderWith({}) });
    context.after(started.close);
    const { page, complaints } = await open(browser, started.url);
    assert.ok((await look(page, "explorer")).amber > 0.1);
    await page.close();
    assert.deepEqual(complaints, []);
  },

  async "without WebGL2 it says so"(working, { browser }) {
    const { page, complaints } = await watchedPage(browser);
    await page.evaluateOnNewDocument(() => void (HTMLCanvasElement.prototype.getContext = () => null));
    await page.goto(working.url());
    await until(page, "#unsupported", /need WebGL2/);
    await page.close();
    assert.deepEqual(complaints, []);
  },
});
