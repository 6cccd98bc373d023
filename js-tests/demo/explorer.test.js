// The demo's explorer, judged by its pixels, its layout and the bytes of its download.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import bunny from "bunny";
import {
  binaryStlOf,
  documentOf,
  glbOf,
  gltfFilesOf,
  objOf,
  plyOf,
  SQUARE,
  SQUARE_CORNERS,
} from "../support/model-files.js";
import { MODELS, modelsAreMissing } from "../support/models.js";
import { setValue, testCases, textOf, until } from "./driver.js";
import { boxOf, checkDownload, drop, frameOf, openFiles, picture, press } from "./explorer-driver.js";

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((at) => [at & 1, (at >> 1) & 1, at >> 2].map((own) => own * 5 - 1));
const FACES = [
  [0, 2, 3, 1],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 4, 6, 2],
  [1, 3, 7, 5],
];
const CUBE = { "cube.obj": objOf(CORNERS, FACES) };

const MANY = [...Array(40).keys()].map((at) => `float f${at}`).join(", ");
const SPLATS = {
  "splats.ply": plyOf(
    "ascii",
    `float x, float y, float z, ${MANY}`,
    SQUARE.map((own, row) => [...own, row, ...Array(39).fill(row / 7)]),
  ),
};

testCases({
  async "the bunny is lit, follows its formats, and downloads as the command makes it"(page) {
    const before = await picture(page);
    assert.ok(before.amber > 0.1 && before.amber > before.bright * 0.8 && before.shades.size > 80, `${before.amber}`);
    assert.match(await textOf(page, "#stride"), /^12 bytes/);
    assert.match(await textOf(page, "#explorer tbody"), /ownColor_vec3constant/);
    await setValue(page, "#formats select", "float32x3");
    assert.match(await textOf(page, "#stride"), /^16 bytes/);
    assert.match(await textOf(page, "#layout-code"), /position: "float32x3"/);
    await checkDownload(page);
    await setValue(page, "#bound", "-1.5");
    assert.match(await textOf(page, "#stride"), /^8 bytes/);
    const coarse = await picture(page);
    assert.ok(Math.abs(coarse.amber - before.amber) < 0.02 && !coarse.data.equals(before.data));
  },

  async "a bit row draws the same bunny from fewer bytes, with a map of its bits and its WGSL"(page) {
    const before = await picture(page);
    await press(page, "#bit-row");
    assert.match(await textOf(page, "#stride"), /^8 bytes/);
    assert.match(await textOf(page, "#layout-code"), /align: "bits"/);
    assert.match(await textOf(page, "#byte-map"), /^[01]{64}$/);
    assert.ok(Math.abs((await picture(page)).amber - before.amber) < 0.002);
    await press(page, "#wgsl-tab");
    assert.match(await textOf(page, "#wgsl-panel:not([hidden])"), /fn decode_normal\(v: Vertex\)/);
    await checkDownload(page);
  },

  async "it draws with the very GLSL that it offers, an octahedral normal included"(page) {
    await page.evaluate(() => {
      const { prototype } = WebGL2RenderingContext;
      const { shaderSource } = prototype;
      globalThis.sources = [];
      prototype.shaderSource = function (shader, source) {
        globalThis.sources.push(source);
        shaderSource.call(this, shader, source);
      };
    });
    const before = await picture(page);
    await setValue(page, "#formats label:last-child select", "snorm16x2 oct");
    const offered = await textOf(page, "#glsl-code pre");
    assert.match(offered, /in highp vec2 normal;[^]*vec3 decode_position\(\)[^]*vec3 decode_normal\(\)/);
    assert.ok((await page.evaluate("sources")).some((source) => source.includes(offered)));
    assert.ok(Math.abs((await picture(page)).amber - before.amber) < 0.002);
  },

  async "it reads what the command line reads, by a parser that loads only then"(page) {
    const loaded = () => page.evaluate(() => performance.getEntriesByType("resource").length);
    const [atFirst, faces] = [await loaded(), [[0, 1, 2, 3]]];
    for (const files of [
      await gltfFilesOf(documentOf([{ primitives: [{ POSITION: SQUARE_CORNERS }] }])),
      { "two.obj": objOf(SQUARE, faces), "inputs.ply": plyOf("ascii", "float x, float y, float z", SQUARE, faces) },
      { "it's.json": JSON.stringify({ position: SQUARE, indices: [0, 1, 2, 0, 2, 3] }) },
      { "flat.json": JSON.stringify({ position: SQUARE.flat(), indices: [0, 1, 2, 0, 2, 3] }) },
      { "lines.jsonl": bunny.positions.map((position) => JSON.stringify({ position })).join("\n") },
      {
        "nan.obj": objOf(
          SQUARE.map((own, at) => [...own, 1, at ? 0.7 : "nan", 0.3]),
          faces,
        ),
      },
    ]) {
      await openFiles(page, files);
      assert.ok((await picture(page)).bright > 0.02, Object.keys(files)[0]);
      await checkDownload(page, files);
    }
    assert.ok((await loaded()) > atFirst);
  },

  async "the error is against the file's own numbers, and colours the picture"(page) {
    const files = { "map.xyz": bunny.positions.map(([x, y, z]) => `${x + 432_000} ${z + 5_411_000} ${y}`).join("\n") };
    await openFiles(page, files);
    await press(page, "#errors");
    await setValue(page, "#bound", "-6");
    const [fine, blue] = [await checkDownload(page, files), await picture(page)];
    assert.ok(fine > 0 && fine < 1e-5 && blue.blue > blue.bright * 0.6, `${fine} ${blue.blue} ${blue.bright}`);
    await press(page, "#bit-row");
    await setValue(page, "#bound", "-1.5");
    const [coarse, red] = [await checkDownload(page, files), await picture(page)];
    assert.ok(coarse > 0.05 && red.blue < red.bright * 0.1, `${coarse} ${red.blue} ${red.bright}`);
  },

  async "a box of whole numbers is shaded and framed whole, in a 10-10-10 format too"(page) {
    await openFiles(page, CUBE);
    const [before, { left, right, top, bottom }] = [await picture(page), await frameOf(page)];
    assert.ok(Math.min(left, top) > 0.02 && Math.max(right, bottom) < 0.98 && bottom - top > 0.5);
    assert.ok(Math.max(...before.shades) - Math.min(...before.shades) > 60);
    for (const format of ["snorm10-10-10", "unorm10-10-10"]) {
      await setValue(page, "#formats select", format);
      assert.match(await textOf(page, "#layout-code"), new RegExp(format));
      assert.ok(Math.abs((await picture(page)).amber - before.amber) < 0.005);
    }
  },

  async "a model with z up stands upright"(page) {
    const spire = [
      [-1, 0, 0],
      [1, 0, 0],
      [0, 0.2, 9],
    ];
    await openFiles(page, { "spire.stl": binaryStlOf(spire) });
    const upright = await frameOf(page);
    await press(page, "#z-up");
    const lying = await frameOf(page);
    assert.ok(upright.bottom - upright.top > 0.7 && lying.bottom - lying.top < 0.4);
  },

  async "the mouse, a touch and the keys turn and zoom it"(page) {
    const start = await picture(page);
    const { x, y, width, height } = await boxOf(page, "#explorer canvas");
    const touch = (steps) =>
      page.$eval(
        "#explorer canvas",
        (canvas, all) =>
          all.forEach(([type, pointerId, clientX]) =>
            canvas.dispatchEvent(
              new PointerEvent(`pointer${type}`, { pointerId, clientX, pointerType: "touch", bubbles: true }),
            ),
          ),
        steps,
      );
    const dragMouse = async () => {
      await page.mouse.move(x + 100, y + 100);
      await page.mouse.down();
      await page.mouse.move(x + 250, y + 130);
      await page.mouse.up();
    };
    await page.focus("#explorer canvas");
    for (const [act, zooms] of [
      [dragMouse, false],
      [() => page.mouse.move(x + width / 2, y + height / 2).then(() => page.mouse.wheel({ deltaY: -200 })), true],
      [() => page.keyboard.press("ArrowLeft"), false],
      [() => page.keyboard.press("+"), true],
      [
        () =>
          touch([
            ["down", 7, 0],
            ["move", 7, 90],
            ["up", 7, 90],
          ]),
        false,
      ],
      [
        () =>
          touch([
            ["down", 7, 0],
            ["down", 8, 100],
            ["move", 8, 140],
            ["up", 7, 0],
            ["up", 8, 140],
          ]),
        true,
      ],
    ]) {
      await page.keyboard.press("Home");
      const before = await picture(page);
      assert.ok(Math.abs(before.amber - start.amber) < 0.02);
      await act();
      const after = await picture(page);
      assert.ok(zooms ? after.amber > before.amber * 1.3 : !after.data.equals(before.data), `${act}`);
    }
  },

  async "names are text, and those that a shader cannot take are drawn around"(page) {
    const files = {
      "<b>mine.json": JSON.stringify(
        SQUARE_CORNERS.map((position) => ({ position, "<img src=x>": 1, "a,b": 0.5, seconds: 2 })),
      ),
    };
    await openFiles(page, files);
    await setValue(page, "#mode", "triangles");
    assert.match(await textOf(page, "#formats"), /<img src=x>/);
    assert.equal(await page.$("#explorer img, #dataset b"), null);
    assert.ok((await picture(page)).amber > 0.1);
    await checkDownload(page, files);
    await openFiles(page, { "one.csv": "x,y\n1,2\n" });
    assert.match(await textOf(page, "#dataset"), /^one: 1 vertex in/);
  },

  async "an error is in view at once, and changes nothing"(page) {
    const cut = (await glbOf(documentOf([{ primitives: [{ POSITION: SQUARE }] }]))).subarray(0, 100);
    const { "in.gltf": alone } = await gltfFilesOf(documentOf([{ primitives: [{ POSITION: SQUARE }] }]));
    for (const [files, message] of [
      [
        { "bad.json": '[{ "position": [1, 2, 3] }, { "position": [1, "2", 3] }]' },
        /^bad\.json: row 1 \(position\) has "2"/,
      ],
      [{ "cut.glb": cut }, /^cut\.glb: .*cut off/],
      [{ "in.gltf": alone }, /needs the file "data\.bin"\. Choose or drop both/],
    ]) {
      await drop(page, files);
      await until(page, "#problem", message);
      const { top, bottom } = await boxOf(page, "#problem");
      assert.ok(top >= 0 && bottom > top && bottom < 300);
    }
    await press(page, "#dismiss");
    assert.match(await textOf(page, "#dataset"), /^bunny/);
    assert.ok((await picture(page)).amber > 0.1);
  },

  async "one click fits for WebGPU, which stays on for the next file"(page) {
    await setValue(page, "#bound", "-7");
    await press(page, "#wgsl-tab");
    await page.click("#fit-webgpu");
    await until(page, "#wgsl-code", /fn decode_position/);
    await openFiles(page, SPLATS);
    assert.match(await textOf(page, "#wgsl-code"), /fn decode_f39/);
    assert.match(await textOf(page, "#command"), /--target webgpu .*--align bits/);
    await checkDownload(page, SPLATS);
  },

  async "at both widths the card stays still, and the picture stays in view with each control"(page) {
    await openFiles(page, SPLATS);
    for (const width of [1280, 390]) {
      await page.setViewport({ width, height: 800 });
      const sizes = new Set();
      for (const power of ["-8", "-4.3", "-1.5"]) {
        await setValue(page, "#bound", power);
        await press(page, "#bit-row");
        const [card, slider] = [await boxOf(page, "#explorer .card"), await boxOf(page, "#bound")];
        sizes.add(`${card.height.toFixed(1)} ${(slider.top - card.top).toFixed(1)}`);
      }
      assert.ok(sizes.size === 1 && parseInt([...sizes][0]) < 700, `${[...sizes]}`);
      for (const control of ["#bound", "#download", "#formats label:last-child select"]) {
        await page.$eval("#explorer", (section) => section.scrollIntoView());
        await page.$eval(control, (own) => own.scrollIntoView({ block: "nearest" }));
        const [canvas, own] = [await boxOf(page, "#explorer canvas"), await boxOf(page, control)];
        assert.ok(
          canvas.top >= 0 &&
            canvas.top + canvas.height / 2 < 800 &&
            (own.top > canvas.bottom || own.left > canvas.right),
          `${control} at ${width}`,
        );
      }
    }
  },

  async "after Back, the controls agree with the picture"(page) {
    await setValue(page, "#bound", "-2");
    await press(page, "#bit-row");
    // A page with this listener is loaded again, and its controls may be filled in afterwards.
    await page.evaluate(() => addEventListener("unload", () => {}));
    await page.goto(`${page.url()}elsewhere.html`);
    await page.evaluate("history.back()").catch(() => {});
    await page.waitForSelector("#command pre");
    const [power, isBitRow] = await page.evaluate("[bound.value, document.getElementById('bit-row').checked]");
    const command = await textOf(page, "#command");
    assert.deepEqual(
      [command.includes(`--precision ${Number((10 ** power).toPrecision(2))} `), command.includes("bits")],
      [true, isBitRow],
    );
  },

  async "every real model is drawn whole, and downloads as the command makes it"(page, { context }) {
    if (modelsAreMissing) return context.skip(modelsAreMissing);
    const read = (name) => [name, readFileSync(path.join(MODELS, name))];
    for (const name of readdirSync(MODELS).filter((own) => !/\.(bin|md)$/.test(own))) {
      const buffers = name.endsWith(".gltf") ? JSON.parse(read(name)[1]).buffers.map(({ uri }) => uri) : [];
      const files = Object.fromEntries([name, ...buffers].map(read));
      await openFiles(page, files);
      const { left, right, top, bottom } = await frameOf(page);
      assert.ok(
        Math.min(left, top) > 0.01 && Math.max(right, bottom) < 0.99 && Math.max(right - left, bottom - top) > 0.25,
        name,
      );
      await checkDownload(page, files);
    }
  },
});
