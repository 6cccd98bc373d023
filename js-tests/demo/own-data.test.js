// The demo's explorer with tables, JSON and point clouds of one's own.
import assert from "node:assert/strict";
import { input } from "../support/cli.js";
import { objOf } from "../support/model-files.js";
import { setValue, testCases, textOf, until } from "./driver.js";
import { boxOf, checkDownload, drop, frameOf, openFiles, picture, press } from "./explorer-driver.js";

/** 600 points that fill a cube of side 1. */
const CLOUD = Array.from({ length: 600 }, (_, at) => [Math.SQRT2, Math.PI, Math.E].map((step) => (at * step) % 1));

const csvOf = (header, cellsOf) => [header, ...CLOUD.map((point, row) => cellsOf(point, row).join())].join("\n");

async function expectSpread(page, least = 0.35) {
  const { left, right, top, bottom } = await frameOf(page);
  assert.ok(right - left > least && bottom - top > least, `${right - left} by ${bottom - top}`);
}

async function expectCommand(page, pattern) {
  await until(page, "#command", pattern);
  assert.equal(await textOf(page, "#problem"), "");
}

testCases({
  async "the position is guessed from the usual names, and the command has the rename"(page) {
    for (const [files, rename] of [
      [input("easting.csv"), "Easting=x,Northing=y,Elevation=z"],
      [{ "rows.json": JSON.stringify(CLOUD.map(([x, y, z]) => ({ x, y, z }))) }, "x=x,y=y,z=z"],
      [{ "bare.json": JSON.stringify(CLOUD) }, "column1=x,column2=y,column3=z"],
      [input("vertices-faces.json"), "vertices=position"],
    ]) {
      await openFiles(page, files);
      assert.match(await textOf(page, "#command"), new RegExp(`--rename ${rename} `));
      assert.equal(await page.$eval("#column-x", ({ value }) => value), rename.split("=")[0]);
      await expectSpread(page, 0.1);
      await checkDownload(page, files);
    }
    assert.ok((await picture(page)).amber > 0.05, "the last one is a solid");
  },

  async "other columns can be picked, and the panel says why it is empty"(page) {
    const files = { "t.csv": csvOf("x,y,z,flat,a,b,c", (point) => [...point, 0.5, 10, 40, 250]) };
    await openFiles(page, files);
    const before = await frameOf(page);
    await setValue(page, "#column-z", "flat");
    await expectCommand(page, /x=x,y=y,flat=z,z=old_z/);
    assert.notDeepEqual(await frameOf(page), before);
    for (const [channel, name] of Object.entries({ red: "a", green: "b", blue: "c" })) {
      await setValue(page, `#column-${channel}`, name);
      await expectCommand(page, new RegExp(`${name}=(${channel}|color)`));
    }
    const { blue, bright } = await picture(page);
    assert.ok(blue > bright * 0.8 && blue > 0.002, `${blue} of ${bright}`);
    await checkDownload(page, files);
    await openFiles(page, { "people.json": '[{ "age": 31.5 }]' });
    assert.match(await textOf(page, "#explorer .view #nothing"), /no position/);
    assert.ok((await boxOf(page, "#nothing")).height > 100);
  },

  async "large numbers keep the bound that is shown"(page) {
    for (const [cellsOf, extent] of [
      [([x, y, z], row) => [432_000 + x * 50, 9_411_000 + y * 50, z * 50, 315_964_800 + row / 1000], 50],
      [([x, y, z], row) => [4.32e8 + x * 5e4, 5.411e9 + y * 5e4, z * 5e4, 315_964_801 + row].map(Math.round), 5e4],
    ]) {
      const files = { "t.csv": csvOf("x,y,z,time", cellsOf) };
      await openFiles(page, files);
      assert.ok((await checkDownload(page, files)) <= extent / 10_000);
      const timeError = await textOf(page, "#formats label:last-child output");
      assert.ok(timeError === "no error" || Number(timeError.slice(6)) <= 0.6 / 10_000, timeError);
      await expectSpread(page);
    }
  },

  async "every place of the slider works, and a format by hand shows in its label"(page) {
    for (const isBitRow of [false, true]) {
      if (isBitRow) await press(page, "#bit-row");
      for (let tenths = -15; tenths >= -80; tenths--) {
        await setValue(page, "#bound", `${tenths / 10}`);
        assert.equal(await textOf(page, "#problem"), "", `${tenths}`);
      }
      assert.ok((await checkDownload(page)) < 2e-6);
    }
    await openFiles(page, {
      "whole.obj": objOf(
        [
          [0, 0, 0],
          [9000, 1, 0],
          [3, 7001, 500],
        ],
        [[0, 1, 2]],
      ),
    });
    assert.match(await textOf(page, "#notes"), /position is whole numbers/);
    await setValue(page, "#bound", "-1.5");
    assert.match(await textOf(page, "#stride"), /^4 bytes/);
    await setValue(page, "#bound", "-8");
    await press(page, "#reset");
    await until(page, "#dataset", /^bunny/);
    await setValue(page, "#formats select", "float16x3");
    assert.match(await textOf(page, "#bound-text"), /position: picked by hand/);
  },

  async "a blank cell can be filled"(page) {
    const files = {
      "gap.csv": csvOf("east,north,height,mass", (point, row) => [
        ...point.with(2, row === 9 ? "" : point[2]),
        row === 7 ? "" : 2.5,
      ]),
    };
    await drop(page, files);
    await until(page, "#problem", /^gap\.csv: line \d+/);
    assert.doesNotMatch(await textOf(page, "#problem"), /--fit/);
    await setValue(page, "#fill-value", "0.5");
    await page.click("#fill");
    await expectCommand(page, /position=\S*default=0\.5,mass=\S*default=0\.5/);
    await expectSpread(page);
    await checkDownload(page, files);
  },

  async "degrees, rows that divide by three and colours to 255 do not mislead"(page) {
    const files = { "geo.csv": csvOf("lon,lat,alt", ([x, y, z]) => [8.5 + x / 100, 47.3 + y / 100, 400 + z * 800]) };
    await openFiles(page, files);
    await expectSpread(page);
    assert.ok((await checkDownload(page, files)) < 1e-4);
    await openFiles(page, { "p.json": JSON.stringify(CLOUD.map((position) => ({ position, color: [20, 60, 250] }))) });
    assert.match(await textOf(page, "#notes"), /divide by three/);
    const { blue, bright } = await picture(page);
    assert.ok(blue > bright * 0.8, `${blue} of ${bright}`);
    const hex = { "hex.json": JSON.stringify(CLOUD.map((position) => ({ position, color: "#f00" }))) };
    await openFiles(page, hex);
    assert.match(await textOf(page, "#notes"), /Not packed: color/);
    await checkDownload(page, hex);
  },

  async "Shift pans, and the wheel keeps what is under the pointer"(page) {
    const start = await frameOf(page);
    await page.focus("#explorer canvas");
    await page.keyboard.down("Shift");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.up("Shift");
    const { x, y, width, height } = await boxOf(page, "#explorer canvas");
    await page.$eval("#explorer canvas", (canvas) => canvas.blur());
    const panned = await frameOf(page);
    assert.ok(Math.abs((panned.left - start.left) * width - 20) < 2 && panned.top === start.top);
    await page.mouse.move(x + panned.left * width, y + height / 2);
    await page.mouse.wheel({ deltaY: 200 });
    const zoomed = await frameOf(page);
    assert.ok(Math.abs(zoomed.left - panned.left) < 0.01 && zoomed.right < panned.right - 0.05);
  },

  async "nothing is cut off, down to 320 pixels"(page) {
    await openFiles(page, { "wide.csv": csvOf("x,y,z,a,b,c,d,e,f", (point) => [...point, ...point, ...point]) });
    await setValue(page, "#bound", "-8");
    for (const width of [1280, 320]) {
      await page.setViewport({ width, height: 800 });
      for (const selector of ["#byte-map", "#formats", "#about"]) {
        assert.ok(
          await page.$eval(
            selector,
            (own) => own.scrollHeight <= own.clientHeight + 1 && own.scrollWidth <= own.clientWidth,
          ),
          selector,
        );
      }
      assert.ok(await page.$eval("html", (own) => own.scrollWidth <= own.clientWidth), `the page at ${width}`);
    }
  },

  async "Smallest draws the same from a smaller download, for Draco, LAS and LAZ too"(page) {
    const bytesOf = async (selector) => {
      await until(page, selector, /bytes/);
      return Number((await textOf(page, selector)).replace(/\D/g, ""));
    };
    await press(page, "#bit-row");
    const before = { gpu: await bytesOf("#on-gpu"), download: await bytesOf("#gzipped"), ...(await picture(page)) };
    await press(page, "#smallest");
    await expectCommand(page, /--smallest/);
    assert.ok((await bytesOf("#on-gpu")) <= before.gpu && (await bytesOf("#gzipped")) < before.download * 0.7);
    assert.ok(Math.abs((await picture(page)).amber - before.amber) < 0.002);
    await checkDownload(page);
    await press(page, "#errors");
    for (const name of ["draco.glb", "points.las", "v1.4-format8-extra.laz"]) {
      await openFiles(page, input(name));
      await expectSpread(page, 0.05);
      await checkDownload(page, input(name));
    }
  },
});
