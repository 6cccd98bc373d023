// The page's side: a module's picture beside that of a VertexArray with the same files.
import { VertexArray } from "vertexpack";
import { fetchModel } from "vertexpack/load";
import { ok, same } from "../support/assert.js";

const SIDE = 96;
const gl = Object.assign(document.createElement("canvas"), { width: SIDE, height: SIDE }).getContext("webgl2", {
  antialias: false,
});

export function link(vertexShader) {
  const program = gl.createProgram();
  const fragmentShader = "flat in highp vec4 tint; out lowp vec4 pixel; void main() { pixel = tint; }";
  for (const [type, source] of [
    [gl.VERTEX_SHADER, vertexShader],
    [gl.FRAGMENT_SHADER, fragmentShader],
  ]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, `#version 300 es\n${source}`);
    gl.compileShader(shader);
    ok(gl.getShaderParameter(shader, gl.COMPILE_STATUS), gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return program;
}

/** Every number of every attribute shows in the colour. */
function painterOf({ glsl, parts }) {
  const numbers = [...glsl.matchAll(/(\w+) (decode_\w+\(\))/g)].flatMap(([, type, call]) => {
    const [first, second = first] = type.match(/\d/g) ?? [];
    const indices = (length) => Array.from({ length }, (_, at) => `[${at}]`);
    if (type.startsWith("mat"))
      return indices(first).flatMap((column) => indices(second).map((row) => call + column + row));
    return first ? indices(first).map((own) => call + own) : call;
  });
  const [min, max] = ["min", "max"].map((end) =>
    [0, 1, 2].map((axis) => Math[end](...parts.map(({ bounds }) => bounds[end][axis]))),
  );
  return link(`${glsl} flat out vec4 tint;
    void main() {
      vec3 place = (decode_position().xyz - vec3(${min})) / (vec3(${max}) - vec3(${min}) + 1e-6);
      gl_Position = vec4(place.xy * 1.4 + place.z * vec2(0.3, 0.2) - 0.85, 0, 1);
      gl_PointSize = 4.0;
      float sum = ${numbers.map((own, at) => `float(${own}) * ${at + 1}.37`).join(" + ")};
      tint = vec4(fract(vec3(sum, sum * 7.0, sum / 7.0)), 1);
    }`);
}

function pictureOf(draw) {
  gl.clear(gl.COLOR_BUFFER_BIT);
  draw();
  const pixels = new Uint32Array(SIDE * SIDE);
  gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
  return pixels;
}

export async function compare(module, stem) {
  const program = painterOf(module);
  const { layout, vertices, elements } = await fetchModel(`${stem}.mesh.json`);
  const [array, model] = [new VertexArray(gl, { program, layout, vertices, elements }), await module.load(gl)];
  const drawn = (parts) => pictureOf(() => parts.forEach((part) => array.draw({ mode: part.mode, ranges: [part] })));
  const [whole, last] = [drawn(module.parts), drawn(module.parts.slice(-1))];
  gl.useProgram(program);
  ok(whole.filter(Boolean).length > 10, "there is a picture");
  ok(`${pictureOf(() => module.parts.forEach(model.draw))}` === `${whole}`, "the pictures are the same");
  ok(`${pictureOf(() => model.draw(module.parts.at(-1)))}` === `${last}`, "those of the last part are the same");
  same([gl.getParameter(gl.VERTEX_ARRAY_BINDING), gl.getError()], [null, gl.NO_ERROR]);
  array.delete();
  model.delete();
  ok(!gl.isVertexArray(model.vao), "it is deleted");
}

export async function checkManners(module) {
  const [vao, vertices, indices] = [gl.createVertexArray(), gl.createBuffer(), gl.createBuffer()];
  const loading = module.load(gl);
  gl.bindVertexArray(vao);
  gl.bindBuffer(gl.ARRAY_BUFFER, vertices);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, indices);
  await loading;
  const bound = [gl.VERTEX_ARRAY_BINDING, gl.ARRAY_BUFFER_BINDING, gl.ELEMENT_ARRAY_BUFFER_BINDING].map((own) =>
    gl.getParameter(own),
  );
  ok(
    [vao, vertices, indices].every((own, at) => own === bound[at]),
    "the caller's bindings stay",
  );
  gl.bindVertexArray(null);
}

/** The colour of the one pixel. */
export async function drawWithWebGpu({ wgsl, vertexLayout, fetchBytes, indexCount }) {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const bufferOf = ({ buffer: bytes }, usage) => {
    const buffer = device.createBuffer({ size: bytes.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
    device.queue.writeBuffer(buffer, 0, bytes);
    return buffer;
  };
  const module = device.createShaderModule({
    code: `${wgsl} struct Out { @builtin(position) place: vec4f, @location(0) color: vec3f }
      @vertex fn place(v: ${/struct (\w+)/.exec(wgsl)[1]}) -> Out { return Out(vec4f(decode_position(v).xy, 0, 1), decode_color(v).rgb); }
      @fragment fn paint(given: Out) -> @location(0) vec4f { return vec4f(given.color, 1); }`,
  });
  const [format, usage] = ["rgba8unorm", GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC];
  const [texture, { vertices, indices }] = [device.createTexture({ size: [1, 1], format, usage }), await fetchBytes()];
  const [encoder, pixel] = [device.createCommandEncoder(), bufferOf(new Uint8Array(4), GPUBufferUsage.MAP_READ)];
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ view: texture.createView(), loadOp: "clear", storeOp: "store" }],
  });
  pass.setPipeline(
    device.createRenderPipeline({
      layout: "auto",
      vertex: { module, buffers: [vertexLayout] },
      fragment: { module, targets: [{ format }] },
    }),
  );
  pass.setVertexBuffer(0, bufferOf(vertices, GPUBufferUsage.VERTEX));
  pass.setIndexBuffer(bufferOf(indices, GPUBufferUsage.INDEX), "uint16");
  pass.drawIndexed(indexCount);
  pass.end();
  encoder.copyTextureToBuffer({ texture }, { buffer: pixel }, [1, 1]);
  device.queue.submit([encoder.finish()]);
  await pixel.mapAsync(GPUMapMode.READ);
  return [...new Uint8Array(pixel.getMappedRange())];
}
