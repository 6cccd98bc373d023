// The demo's opening section, from the visitor's edit to a page of their own.
import assert from "node:assert/strict";
import { serve } from "../../scripts/lib/serve.js";
import { project } from "../consumers/project.js";
import { watchedPage } from "../support/page.js";
import { look, setValue, testCases, textOf } from "./driver.js";

const installed = project({});

async function edit(page, from, to) {
  const text = await page.$eval("#start-text", (box) => box.value);
  assert.ok(text.includes(from), from);
  await setValue(page, "#start-text", text.replace(from, to));
}

testCases({
  async "an edit changes the picture and the bytes, and a mistake shows our error"(page) {
    const before = await look(page, "start");
    assert.ok(before.bright > 0.2, `${before.bright}`);
    assert.match(await textOf(page, "#start-bytes"), /3 rows of 12 bytes.*ff 88 00 00ff 00 00 00/);
    await edit(page, "zoom: 1", "zoom: 0.5");
    assert.ok((await look(page, "start")).bright < before.bright / 3);
    await edit(page, "shade: 120", "shade: 300");
    assert.match(await textOf(page, "#start-problem"), /OUT_OF_RANGE.*shade.*300/);
    await edit(page, "shade: 300", "shade: (globalThis.hasRun = 1)");
    assert.match(await textOf(page, "#start-problem"), /invalid character/);
    assert.equal(await page.evaluate("globalThis.hasRun"), undefined);
    await edit(page, "(globalThis.hasRun = 1)", "171");
    assert.equal(await textOf(page, "#start-problem"), "");
    assert.match(await textOf(page, "#start-bytes"), /00 cc 88 00ab/);
  },

  async "Copy gives a whole page that draws the edited data"(page, { browser, context }) {
    await edit(page, '"#f80"', `"#00f", label: "</script><script>throw 1</script>"`);
    await page.evaluate("navigator.clipboard.writeText = async (text) => void (globalThis.copied = text)");
    await page.click("#start-page button");
    const html = `${await page.evaluate("copied")}<script>document.body.id = "own"</script>`;
    const server = await serve({ files: { "/index.html": html, "/favicon.ico": "" }, folder: installed });
    context.after(server.close);
    const { page: own, complaints } = await watchedPage(browser);
    await own.goto(server.url);
    const { blue } = await look(own, "own");
    await own.close();
    assert.deepEqual(complaints, []);
    assert.ok(blue > 0.25, `${blue}`);
  },

  async "the install step and the manual stand beside it"(page) {
    assert.match(await textOf(page, "#start .card"), /npm install/);
    await page.goto(await page.$eval("#to-guide", (link) => link.href));
    assert.equal(await textOf(page, "h1"), "Guide");
    await page.goto(await page.$eval('a[href*="#three-ways-in"]', (link) => link.href));
    assert.equal(await textOf(page, "#three-ways-in"), "Three ways in");
  },
});
