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
      [input("comma-names.csv"), "column2=x,column3=y,column4=z"],
      [{ "a.csv": csvOf("id,lat,lon,alt", ([x, y, z], row) => [row, y / 100, x / 100, z * 900]) }, "lon=x,lat=y,alt=z"],
      [{ "b.csv": csvOf("lon,lat,ele", ([x, y, z]) => [x / 100, y / 100, z * 900]) }, "lon=x,lat=y,ele=z"],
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
      await expectCommand(page, new RegExp(`${name}=${channel}`));
    }
    const { blue, bright } = await picture(page);
    assert.ok(blue > bright * 0.8 && blue > 0.002, `${blue} of ${bright}`);
    await checkDownload(page, files);
    await setValue(page, "#column-y", "");
    assert.deepEqual(await page.$$eval("#columns select", (all) => all.map(({ value }) => value)), [
      "x",
      "",
      "flat",
      "a",
      "b",
      "c",
    ]);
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
      assert.ok((await checkDownload(page)) < 5e-6);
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
    await expectCommand(page, /position=default=0\.5,mass=default=0\.5/);
    await expectSpread(page);
    await checkDownload(page, files);
  },

  async "a filled height leaves the site as it is, and JSON gets the same fill"(page) {
    for (const files of [input("nulls.json"), input("blank-height.csv")]) {
      await drop(page, files);
      await until(page, "#problem", /is blank/);
      await setValue(page, "#fill-value", "40");
      await press(page, "#fill");
      await expectSpread(page, 0.1);
      assert.ok((await checkDownload(page, files)) < 0.05);
    }
  },

  async "each refusal that a flag settles has a button"(page) {
    for (const [files, flag] of [
      [input("point-numbers.csv"), /--rename column2=x,column3=y,column4=z/],
      [{ "two.csv": "1,2,3,Tree;4;5\n6,7,8,Tree;9;10\n" }, /--delimiter semicolon/],
      [{ "flat.json": '{ "position": [[1, 2]], "color": ["red"] }' }, /--rename color=color_text/],
      [{ "mass.json": '{ "mass": [1, 2] }' }, /--fit mass=size=1/],
      [{ "inf.csv": "x,y\n1,2\n3,5\ninf,4\n" }, /--fit position=clamp/],
    ]) {
      await drop(page, files);
      await until(page, "#problem", new RegExp(`^${Object.keys(files)[0]}`));
      await press(page, "#answers button");
      await expectCommand(page, flag);
    }
  },

  async "degrees are terrain, and a finer bound is finer on every axis"(page) {
    await openFiles(page, input("degrees.las"));
    await expectSpread(page, 0.2);
    await openFiles(page, {
      "geo.csv": csvOf("lon,lat,alt", ([x, y, z]) => [8.5 + x / 100, 47.3 + y / 100, 400 + z * 800]),
    });
    await expectSpread(page);
    await press(page, "#bit-row");
    await press(page, "#errors");
    const [bits, blues] = [[], []];
    for (const power of ["-2", "-4", "-6.5"]) {
      await setValue(page, "#bound", power);
      const { blue, bright } = await picture(page);
      blues.push(blue / bright > 0.6);
      bits.push(/position: \{\s+format: "(\w+)"/.exec(await textOf(page, "#layout-code"))[1]);
    }
    assert.deepEqual(
      [bits, blues],
      [
        ["unorm6x3", "unorm13x3", "unorm21x3"],
        [false, false, true],
      ],
    );
  },

  async "JSON points stay points under Smallest, and their colours show"(page) {
    const files = {
      "p.json": JSON.stringify([...CLOUD, ...CLOUD].map((position) => ({ position, color: [20, 60, 250] }))),
    };
    await openFiles(page, files);
    await press(page, "#smallest");
    assert.match(await textOf(page, "#dataset"), /Packed: 1,200 vertices/);
    const { blue, bright } = await picture(page);
    assert.ok(blue > bright * 0.8, `${blue} of ${bright}`);
    await checkDownload(page, files);
  },

  async "black points are visible, and the note comes each time"(page) {
    const files = { "black.csv": csvOf("x,y,z,r,g,b", (point) => [...point, 0, 0, 0]) };
    for (let time = 0; time < 2; time++) {
      await openFiles(page, files);
      assert.ok((await picture(page)).amber > 0.002);
      assert.match(await textOf(page, "#notes"), /all black/);
    }
  },

  async "a large file is packed in a worker, while the page says so"(page) {
    const files = { "large.csv": `x,y,z\n${`${CLOUD.join("\n")}\n`.repeat(20)}` };
    await openFiles(page, files);
    const during = await page.$eval("#bound", async (slider) => {
      slider.value = "-3";
      slider.dispatchEvent(new Event("input"));
      // A run on the page's own thread would be over by now.
      for (let turn = 0; turn < 1000; turn++) await undefined;
      return document.getElementById("working").textContent;
    });
    assert.match(during, /…$/);
    await expectCommand(page, /--precision 0\.001/);
    await checkDownload(page, files);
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
