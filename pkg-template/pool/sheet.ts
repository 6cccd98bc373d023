// A texture of words, in records of one size. It knows which texels have changed, and sends only those.
import type { Context } from "../gl/context.ts";
import { TEXTURE_2D } from "../gl/enums.ts";
import { UNSIGNED_INT } from "../pack/indices.ts";
import type { TextureUnit } from "./texture-unit.ts";

const RGBA32UI = 0x8d70;
const RGBA_INTEGER = 0x8d99;
const TEXTURE_MAG_FILTER = 0x2800;
const TEXTURE_MIN_FILTER = 0x2801;
const NEAREST = 0x2600;

/** Every context has textures this high and this wide. */
const LONGEST_SIDE = 2048;

/** Up to here, texels are sent one by one. That costs less than the question that a larger upload needs. */
const FEW_TEXELS = 128;

export class Sheet {
  words = new Uint32Array();
  /** A line of the texture has 2 to this power records. */
  lineShift = 0;
  /** The texels that the texture lacks. A full list stands for all from `firstStale` to `lastStale`. */
  private readonly stale = new Int32Array(FEW_TEXELS);
  private staleCount = 0;
  private firstStale = 0;
  private lastStale = 0;
  private handle: WebGLTexture | null = null;
  /** The epoch in which `handle` was made. */
  private epoch = 0;
  private hasStorage = false;
  private isResized = false;

  constructor(
    private readonly context: Context,
    /** Of a record. */
    readonly texels: number,
    records: number,
  ) {
    this.resize(records, 0);
  }

  private get width(): number {
    return this.texels << this.lineShift;
  }

  /** Keeps the first `kept` records. It makes no GL call. */
  resize(records: number, kept: number): void {
    const old = this.words.subarray(0, kept * this.texels * 4);
    this.lineShift = 0;
    while (records > LONGEST_SIDE << this.lineShift) this.lineShift++;
    this.words = new Uint32Array(Math.ceil(records / 2 ** this.lineShift) * this.width * 4);
    this.words.set(old);
    this.isResized = true;
  }

  put(at: number, word: number): void {
    if (this.words[at] === word >>> 0) return;
    this.words[at] = word;
    this.markStale(at >> 2);
  }

  /** Puts `source` from its word `from` at the same places after `start`, and zeros up to the record's end. */
  protected putRecord(start: number, source: Uint32Array, from: number): void {
    const { words, texels } = this;
    for (let texel = 0, at = from; texel < texels; texel++) {
      // A word is not passed to `put`, since engines allocate for a large number that crosses a call.
      let changedBits = 0;
      for (; at < texel * 4 + 4; at++) {
        const word = at < source.length ? source[at] | 0 : 0;
        changedBits |= words[start + at] ^ word;
        words[start + at] = word;
      }
      if (changedBits !== 0) this.markStale((start >> 2) + texel);
    }
  }

  private markStale(texel: number): void {
    const { stale, staleCount } = this;
    if (staleCount === 0 || texel < this.firstStale) this.firstStale = texel;
    if (staleCount === 0 || texel > this.lastStale) this.lastStale = texel;
    const isListed = staleCount === FEW_TEXELS || (staleCount > 0 && stale[staleCount - 1] === texel);
    if (!isListed) stale[this.staleCount++] = texel;
  }

  /** The context must be live. */
  texture(): WebGLTexture {
    const { gl, shared } = this.context;
    if (this.isResized) this.delete();
    if (this.epoch !== shared.epoch) {
      this.handle = gl.createTexture();
      this.epoch = shared.epoch;
      this.hasStorage = false;
    }
    return this.handle!;
  }

  /** Binds the texture on the unit, and brings it up to date. */
  bind(unit: TextureUnit): void {
    const { gl } = this.context;
    gl.bindTexture(TEXTURE_2D, this.texture());
    if (!this.hasStorage) this.allocate(gl);
    if (this.staleCount === 0) return;
    unit.resetUnpacking(this.staleCount === FEW_TEXELS);
    if (this.staleCount === FEW_TEXELS) this.sendLines(gl);
    else this.sendTexels(gl);
    this.staleCount = 0;
  }

  private allocate(gl: WebGL2RenderingContext): void {
    const texelCount = this.words.length / 4;
    gl.texParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, NEAREST);
    gl.texParameteri(TEXTURE_2D, TEXTURE_MAG_FILTER, NEAREST);
    try {
      gl.texStorage2D(TEXTURE_2D, 1, RGBA32UI, this.width, texelCount / this.width);
    } catch (thrown) {
      // The texture may have its storage all the same, and GL refuses a second.
      this.delete();
      throw thrown;
    }
    this.hasStorage = true;
    this.staleCount = FEW_TEXELS;
    this.firstStale = 0;
    this.lastStale = texelCount - 1;
  }

  private sendLines(gl: WebGL2RenderingContext): void {
    const { words, width } = this;
    const first = Math.floor(this.firstStale / width);
    const lines = Math.floor(this.lastStale / width) + 1 - first;
    gl.texSubImage2D(TEXTURE_2D, 0, 0, first, width, lines, RGBA_INTEGER, UNSIGNED_INT, words, first * width * 4);
  }

  private sendTexels(gl: WebGL2RenderingContext): void {
    const { words, width, stale, staleCount } = this;
    for (let at = 0; at < staleCount; at++) {
      const x = stale[at] % width;
      const y = (stale[at] - x) / width;
      gl.texSubImage2D(TEXTURE_2D, 0, x, y, 1, 1, RGBA_INTEGER, UNSIGNED_INT, words, stale[at] * 4);
    }
  }

  delete(): void {
    this.context.discard("Texture", this.handle, this.epoch);
    this.epoch = 0;
    this.isResized = false;
  }
}
