// Drives the demo in both browsers, and judges it by its pixels and its console.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Document, NodeIO } from "@gltf-transform/core";
import bunny from "bunny";
import { PNG } from "pngjs";
import { Layout } from "vertexpack";
import { BROWSERS, launch } from "../../scripts/lib/browsers.js";
import { serve } from "../../scripts/lib/serve.js";
import { ROOT } from "../../scripts/lib/shell.js";
import { folderWith, succeed } from "../consumers/project.js";
import { binaryStlOf, plyOf, SQUARE, SQUARE_CORNERS } from "../support/model-files.js";
import { startServer, watchedPage } from "../support/page.js";

const built = folderWith({});
succeed(ROOT, "npm", ["start", "--", "build", "--outDir", built, "--emptyOutDir"]);

const textOf = (page, selector) => page.$eval(selector, (node) => node.textContent);

const until = (page, selector, pattern) =>
  page.waitForFunction(
    (own, source) => new RegExp(source).test(document.querySelector(own).textContent),
    {},
    selector,
    pattern.source,
  );

const setValue = (page, selector, value) =>
  page.$eval(
    selector,
    (control, own) => {
      control.value = own;
      for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
    },
    value,
  );

const dropFile = (page, name, contents) =>
  page.$eval(
    "#explorer",
    (section, ...file) => {
      const dataTransfer = { files: [new File([Uint8Array.from(file[1])], file[0])] };
      section.dispatchEvent(Object.assign(new Event("drop"), { dataTransfer }));
    },
    name,
    [...Buffer.from(contents)],
  );

/** The bunny with three corners of its own for each triangle, and with quantised positions that a node scales. */
function bunnyGlb() {
  const document = new Document();
  const corners = bunny.cells.flat().flatMap((index) => bunny.positions[index]);
  const position = document.createAccessor("", document.createBuffer()).setType("VEC3").setNormalized(true);
  position.setArray(Int16Array.from(corners, (value) => value * 3000));
  const mesh = document.createMesh().addPrimitive(document.createPrimitive().setAttribute("POSITION", position));
  document.createScene().addChild(document.createNode().setMesh(mesh).setScale([500, 500, 500]));
  return new NodeIO().writeBinary(document);
}

/** What a scene's canvas shows: the shares of its pixels that are bright, amber and blue. */
async function look(page, scene) {
  const canvas = await page.$(`#${scene} canvas`);
  await canvas.evaluate(async (own) => {
    own.scrollIntoView({ block: "center", behavior: "instant" });
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  });
  const { data } = PNG.sync.read(Buffer.from(await canvas.screenshot()));
  const seen = { bright: 0, amber: 0, blue: 0, shades: new Set(), data };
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

async function open(browser, url, width = 1280) {
  const { page, complaints } = await watchedPage(browser);
  await page.setViewport({ width, height: 800 });
  // With reduced motion the scenes start paused, so every run sees them from the same side.
  await page.evaluateOnNewDocument(() => void (globalThis.matchMedia = () => ({ matches: true })));
  await page.goto(url);
  await until(page, "#stride", /bytes/);
  return { page, complaints };
}

const CASES = {
  async "the bunny is lit, in a constant colour, and follows its formats"(page) {
    const before = await look(page, "explorer");
    assert.ok(before.amber > 0.1 && before.amber > before.bright * 0.8 && before.bright < 0.6, `${before.amber}`);
    assert.ok(before.shades.size > 80);
    assert.match(await textOf(page, "#stride"), /^12 bytes/);
    assert.match(await textOf(page, "#explorer tbody"), /colorvec3constant/);
    await setValue(page, "#formats select", "float32x3");
    assert.match(await textOf(page, "#stride"), /^16 bytes/);
    assert.match(await textOf(page, "#layout-code"), /position: "float32x3"/);
    assert.match(await textOf(page, "#glsl-code"), /layout\(location = 0\) in highp vec3 position;/);
    await setValue(page, "#bound", "-1.5");
    assert.match(await textOf(page, "#stride"), /^8 bytes/);
    const coarse = await look(page, "explorer");
    assert.ok(Math.abs(coarse.amber - before.amber) < 0.02 && !coarse.data.equals(before.data));
  },

  async "a bit row draws the same bunny from fewer bytes, with a map of its bits and its WGSL"(page) {
    const before = await look(page, "explorer");
    await page.$eval("#bit-row", (box) => box.click());
    assert.match(await textOf(page, "#stride"), /^8 bytes/);
    assert.match(await textOf(page, "#layout-code"), /align: "bits"/);
    assert.match(await textOf(page, "#explorer tbody"), /position_words0uvec2/);
    assert.match(await textOf(page, "#byte-map"), /^[01]{64}$/);
    assert.ok(Math.abs((await look(page, "explorer")).amber - before.amber) < 0.002);
    await page.$eval("#wgsl-tab", (tab) => tab.click());
    assert.match(await textOf(page, "#shader-code figure:not([hidden])"), /fn decode_normal\(v: Vertex\)/);
    await setValue(page, "#formats select", "float32x3");
    assert.match(await textOf(page, "#stride"), /^16 bytes/);
  },

  async "a dropped file is shown with its names as text, and downloads as its bytes"(page) {
    const rows = [0, 1, 2].map((id) => ({ position: [id, id * id, 0], "<img src=x>": id }));
    await dropFile(page, "<b>mine.json", JSON.stringify(rows));
    await until(page, "#dataset", /^<b>mine: 3 vertices/);
    assert.match(await textOf(page, "#formats"), /<img src=x>/);
    assert.equal(await page.$("#explorer img, #dataset b"), null);
    const [bytes, stored] = await page.evaluate(() => {
      const files = [];
      HTMLAnchorElement.prototype.click = function () {
        files.push(fetch(this.href).then(async (response) => [...new Uint8Array(await response.arrayBuffer())]));
      };
      for (const id of ["download", "download-layout"]) document.getElementById(id).click();
      return Promise.all(files);
    });
    const { position } = Layout.fromJSON(Buffer.from(stored).toString()).unpack(Uint8Array.from(bytes));
    assert.deepEqual([...position], [0, 0, 0, 1, 1, 0, 2, 4, 0]);
  },

  async "it draws with the very GLSL that it offers, an octahedral normal included"(page) {
    const before = await look(page, "explorer");
    await page.evaluate(() => {
      const { prototype } = WebGL2RenderingContext;
      const { shaderSource } = prototype;
      globalThis.sources = [];
      prototype.shaderSource = function (shader, source) {
        globalThis.sources.push(source);
        shaderSource.call(this, shader, source);
      };
    });
    await setValue(page, "#formats label:last-child select", "snorm16x2 oct");
    const offered = await textOf(page, "#glsl-code pre");
    assert.match(offered, /in highp vec2 normal;[^]*vec3 decode_position\(\)[^]*vec3 decode_normal\(\)/);
    assert.ok((await page.evaluate("sources")).some((source) => source.includes(offered)));
    assert.match(await textOf(page, "#layout-code"), /encoding: "octahedral"/);
    const { data } = await look(page, "explorer");
    assert.ok(data.every((byte, at) => Math.abs(byte - before.data[at]) < 12));
  },

  async "a dropped model or table is welded and drawn, by a parser that loads only then"(page) {
    const hasParser = () => page.evaluate(() => performance.getEntries().some(({ name }) => name.includes("gltf")));
    const before = await look(page, "explorer");
    assert.equal(await hasParser(), false);
    await dropFile(page, "hare.GLB", await bunnyGlb());
    await until(page, "#dataset", /^hare/);
    const sizes = "11,022 vertices in 154,308 bytes. Packed and welded: 1,839 vertices in 36,756 bytes.";
    assert.equal(await textOf(page, "#dataset"), `hare: ${sizes}`);
    assert.ok(await hasParser());
    // It has no normals, so its shaded side is bright too.
    const { bright } = await look(page, "explorer");
    assert.ok(bright > before.bright && bright < before.bright * 1.5, `${bright} against ${before.bright}`);

    await dropFile(page, "square.obj", "v 0 0 0\r\nv 1 0 0\r\nv 1 1 0\r\nv 0 1 0\r\nf 1 2 3 4\r\n");
    await until(page, "#dataset", /^square: 4 vertices in 60 bytes. Packed and welded: 4 vertices in 28 bytes/);
    assert.ok((await look(page, "explorer")).amber > 0.25);
    const drops = {
      "text.ply": plyOf("ascii", "float x, float y, float z", SQUARE, [[0, 1, 2, 3]]),
      "solid.stl": binaryStlOf(SQUARE_CORNERS),
      "square.csv": "x;y;z\n0;0;0\n1;0;0\n1;1;0\n0;1;0,5\n",
    };
    for (const [name, contents] of Object.entries(drops)) {
      await dropFile(page, name, contents);
      await until(page, "#dataset", new RegExp(`^${name.slice(0, -4)}: .*Packed.*: 4 vertices`));
      assert.equal((await look(page, "explorer")).amber > 0.25, !name.endsWith(".csv"), name);
    }
    await dropFile(page, "empty.obj", "# nothing");
    await until(page, "#problem", /^empty\.obj: it has no vertices/);
    await dropFile(page, "cut.glb", (await bunnyGlb()).subarray(0, 100));
    await until(page, "#problem", /^cut\.glb: ./);
    assert.match(await textOf(page, "#dataset"), /^square/);
  },

  async "a name that the shader cannot take is left out of the GLSL, and the rest is drawn"(page) {
    for (const name of ["två ord", "seconds"]) {
      await dropFile(
        page,
        `${name}.json`,
        JSON.stringify(bunny.positions.map((position) => ({ position, [name]: 1 }))),
      );
      await until(page, "#dataset", new RegExp(`^${name}`));
      assert.match(await textOf(page, "#glsl-code pre"), /^\/\/ Only what is drawn[^]*decode_position/);
      assert.ok((await look(page, "explorer")).amber > 0.01);
    }
  },

  async "a bad file shows the library's message and changes nothing"(page) {
    await dropFile(page, "bad.json", '[{ "position": [1, 2, 3] }, { "position": [1, "2", 3] }]');
    await until(page, "#problem", /^bad\.json: attribute "position", row 1: component 1 is the string "2"/);
    await dropFile(page, "cut.json", '[{ "position"');
    await until(page, "#problem", /^cut\.json: .*JSON/);
    assert.match(await textOf(page, "#dataset"), /^bunny/);
    assert.ok((await look(page, "explorer")).amber > 0.1);
  },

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
    assert.match(await textOf(page, "#world tbody"), /corner_words0uvec2bufferuint32x28/);
    const [drawn, all] = (await textOf(page, "#drawn")).match(/\d+/g).map(Number);
    assert.ok(all === 576 && drawn > 30 && drawn < all / 2, `${drawn} of ${all}`);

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

    await page.hover("#world canvas");
    const [pointed, hovered] = [await cursor(), await look(page, "world")];
    await page.click("#world canvas");
    assert.deepEqual(await cursor(), pointed.with(2, pointed[2] + 1));
    assert.ok(!(await look(page, "world")).data.equals(hovered.data));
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
  },
};

for (const name of BROWSERS) {
  test(name, async (inBrowser) => {
    const [server, browser] = [await serve({ folder: built }), await launch(name)];
    inBrowser.after(() => browser.close().finally(server.close));
    const onPage = (title, body, url = server.url, width = undefined) =>
      inBrowser.test(title, async () => {
        const { page, complaints } = await open(browser, url, width);
        await body(page).finally(() => page.close());
        assert.deepEqual(complaints, []);
      });
    for (const [title, body] of Object.entries(CASES)) await onPage(title, body);

    const fitsPhone = async (page) => assert.ok(await page.evaluate("document.documentElement.scrollWidth <= 360"));
    await onPage("nothing is wider than a phone", fitsPhone, server.url, 360);

    const started = await startServer(ROOT, "npm", ["start"], { DEMO_CACHE_DIR: folderWith({}) });
    const showsBunny = async (page) => assert.ok((await look(page, "explorer")).amber > 0.1);
    await onPage("npm start serves it", showsBunny, started.url).finally(started.close);

    await inBrowser.test("without WebGL2 it says so", async () => {
      const { page, complaints } = await watchedPage(browser);
      await page.evaluateOnNewDocument(() => void (HTMLCanvasElement.prototype.getContext = () => null));
      await page.goto(server.url);
      await until(page, "#unsupported", /need WebGL2/);
      assert.deepEqual(complaints, []);
    });
  });
}
