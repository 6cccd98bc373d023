// Follows the README in an empty folder, with nothing but what it shows.
import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";
import { BROWSERS, launch } from "../../scripts/lib/browsers.js";
import { npmTool } from "../../scripts/lib/shell.js";
import { folderWith, succeed, tarball } from "../consumers/project.js";
import { startServer, watchedPage } from "../support/page.js";
import { BLOCKS } from "./examples.js";

const blocks = BLOCKS.filter(({ title }) => title.startsWith("README.md"));
const files = Object.fromEntries(blocks.filter(({ file }) => file).map(({ file, code }) => [file, code]));
const commands = blocks.filter(({ language }) => language === "sh").flatMap(({ code }) => code.trim().split("\n"));

async function colouredShare(page) {
  const { data } = PNG.sync.read(Buffer.from(await (await page.$("canvas")).screenshot()));
  const pixels = new Uint32Array(Uint8Array.from(data).buffer);
  return pixels.filter((pixel) => pixel !== pixels[0]).length / pixels.length;
}

test("the README's pages draw", async (context) => {
  const folder = folderWith(files);
  for (const line of commands.filter((own) => /^(npm install|npx vertexpack)/.test(own)))
    succeed(folder, "sh", ["-c", line.replace(/\S+\.tgz/, tarball().file)]);
  assert.ok(commands.some((line) => line.startsWith("npx vite ")));
  const server = await startServer(folder, ...npmTool("vite", "--host", "127.0.0.1"));
  context.after(server.close);
  const pages = Object.keys(files).filter((name) => name.endsWith(".html"));
  assert.equal(pages.length, 3);
  for (const name of BROWSERS) {
    const browser = await launch(name);
    context.after(() => browser.close());
    const { page, complaints } = await watchedPage(browser);
    for (const file of pages) {
      await page.goto(server.url + file);
      for (let tries = 0; (await colouredShare(page)) < 0.25; tries++) {
        assert.ok(tries < 100, `${file} in ${name} stays blank: ${complaints}`);
        await new Promise((resolve) => setTimeout(resolve, 100));
      }
    }
  }
});
