// What `decode_NAME(v)` gives on a WebGPU device.

const ARRAYS = { f: Float32Array, u: Uint32Array, i: Int32Array };

/** Flat columns, by name. Each number is drawn as one pixel. */
export async function decodedByWebGpu(device, layout, data) {
  const [bytes, text] = [layout.pack(data), layout.wgsl({ firstLocation: 1, struct: "Row" })];
  const count = bytes.byteLength / layout.stride;
  const results = [...text.matchAll(/fn decode_(\w+)\(v: Row\) -> (\w+)/g)].map(([, name, type]) => {
    const [first, second] = /^(vec|mat)/.test(type) ? type.match(/\d/g).map(Number) : [];
    const indices = (length) => Array.from({ length }, (_, at) => `[${at}]`);
    const parts = !first
      ? [""]
      : indices(first).flatMap((column) => (second ? indices(second).map((row) => column + row) : column));
    return {
      name,
      Numbers: ARRAYS[first ? type.at(-1) : type[0]],
      words: parts.map((part) => `bitcast<u32>(decode_${name}(v)${part})`),
    };
  });
  const words = results.flatMap((own) => own.words);
  const module = device.createShaderModule({
    code: `${text}
      struct Out { @builtin(position) place: vec4f, @location(0) @interpolate(flat) word: u32 }
      @vertex fn place(v: Row, @builtin(vertex_index) row: u32, @builtin(instance_index) at: u32) -> Out {
        var words = array<u32, ${words.length}>(${words});
        return Out(vec4f((f32(at) + 0.5) / 32 - 1, 1 - (f32(row) + 0.5) * 2 / ${count}, 0, 1), words[at]);
      }
      @fragment fn paint(given: Out) -> @location(0) u32 { return given.word; }`,
  });
  const [message] = (await module.getCompilationInfo()).messages;
  if (message) throw new Error(`${message.message}\n${text}`);
  const pipeline = await device.createRenderPipelineAsync({
    layout: "auto",
    primitive: { topology: "point-list" },
    vertex: { module, buffers: [layout.toWebGPU({ firstLocation: 1 })] },
    fragment: { module, targets: [{ format: "r32uint" }] },
  });
  const vertices = device.createBuffer({
    size: bytes.byteLength,
    usage: GPUBufferUsage.VERTEX | GPUBufferUsage.COPY_DST,
  });
  device.queue.writeBuffer(vertices, 0, bytes);
  const [size, usage] = [[64, count], GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC];
  const texture = device.createTexture({ size, format: "r32uint", usage });
  const buffer = device.createBuffer({ size: count * 256, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginRenderPass({
    colorAttachments: [{ view: texture.createView(), loadOp: "clear", storeOp: "store" }],
  });
  pass.setPipeline(pipeline);
  pass.setVertexBuffer(0, vertices);
  pass.draw(count, words.length);
  pass.end();
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: 256 }, size);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const pixels = buffer.getMappedRange();
  const column = ({ Numbers, words: own }) =>
    Array.from({ length: count }, (_, row) => [
      ...new Numbers(pixels, row * 256 + words.indexOf(own[0]) * 4, own.length),
    ]).flat();
  return Object.fromEntries(results.map((result) => [result.name, column(result)]));
}
