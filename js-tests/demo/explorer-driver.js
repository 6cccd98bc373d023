// Opens files in the demo's explorer, and looks at what it shows and downloads.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { unzipSync } from "fflate";
import { folderWith, succeed } from "../consumers/project.js";
import { CLI } from "../support/cli.js";
import { look, settled, textOf } from "./driver.js";

export const drop = (page, files) =>
  page.$eval(
    "#explorer",
    (section, list) => {
      const dropped = list.map(
        ([name, text]) => new File([Uint8Array.from(atob(text), (own) => own.charCodeAt(0))], name),
      );
      section.dispatchEvent(Object.assign(new Event("drop"), { dataTransfer: { files: dropped } }));
    },
    Object.entries(files).map(([name, contents]) => [name, Buffer.from(contents).toString("base64")]),
  );

export async function openFiles(page, files) {
  await page.$eval("#command", (figure) => figure.replaceChildren());
  await press(page, "#dismiss");
  await drop(page, files);
  await page.waitForFunction(() => document.querySelector("#command pre, #problem:not(:empty)"));
  assert.equal(await textOf(page, "#problem"), "");
}

export const press = (page, selector) => page.$eval(selector, (own) => own.click()).then(() => settled(page));
export const picture = (page) => look(page, "explorer");
export const boxOf = (page, selector) => page.$eval(selector, (own) => own.getBoundingClientRect().toJSON());

/** The box of the bright pixels, as shares of the picture. */
export async function frameOf(page) {
  const { data, width } = await picture(page);
  const [xs, ys, height] = [new Set(), new Set(), data.length / 4 / width];
  for (let at = 0; at < data.length / 4; at++) {
    if (Math.max(...data.subarray(at * 4, at * 4 + 3)) < 70) continue;
    xs.add((at % width) / width);
    ys.add(Math.floor(at / width) / height);
  }
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}

/** Runs the command that the page shows, compares its files with the download, and gives its report. */
export async function checkDownload(page, inputs) {
  const zip = await page.evaluate(async () => {
    const link = new Promise(
      (resolve) =>
        (HTMLAnchorElement.prototype.click = function () {
          resolve(this.href);
        }),
    );
    document.getElementById("download").click();
    return Array.from(new Uint8Array(await (await fetch(await link)).arrayBuffer()), (byte) =>
      String.fromCharCode(byte),
    ).join("");
  });
  const files = unzipSync(Buffer.from(zip, "latin1"));
  const folder = folderWith(inputs ?? { "bunny.json": files["bunny.json"] });
  const command = (await textOf(page, "#command pre")).replace("npx vertexpack", `"${process.execPath}" "${CLI}"`);
  const { stdout } = succeed(folder, "sh", ["-c", command]);
  assert.deepEqual(
    Object.keys(files).sort(),
    readdirSync(folder)
      .filter((name) => !(name in (inputs ?? {})))
      .sort(),
  );
  for (const [name, bytes] of Object.entries(files))
    assert.ok(readFileSync(path.join(folder, name)).equals(bytes), name);
  const said = (await textOf(page, "#report pre")) + (await textOf(page, "#notes"));
  for (const line of stdout.trim().split("\n").slice(0, -1)) assert.ok(said.includes(line), `the page hides: ${line}`);
  const reported = /^position .* (\S+) +\S+$/m.exec(stdout)[1];
  const shown = await page.$$eval(
    "#formats label",
    (rows) => rows.find((row) => row.firstChild.textContent === "position").lastChild.value,
  );
  assert.equal(shown, reported === "0" ? "no error" : `error ${reported}`);
  return Number(reported);
}
