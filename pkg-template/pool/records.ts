// The texture from which a bank's shader reads its meshes. It has one row for each page: see `src/core/pool.rs`.
import type { Context } from "../gl/context.ts";
import { TEXTURE_2D } from "../gl/enums.ts";
import type { TextureUnit } from "./texture-unit.ts";

const RGBA32UI = 0x8d70;
const RGBA_INTEGER = 0x8d99;
const UNSIGNED_INT = 0x1405;
const TEXTURE_MAG_FILTER = 0x2800;
const TEXTURE_MIN_FILTER = 0x2801;
const NEAREST = 0x2600;

/** Up to here, texels are sent one by one. That costs less than the question that a larger upload needs. */
const FEW_TEXELS = 128;

const GROUP_PAGES = 16;

export class Records {
  private readonly words: Uint32Array;
  /** The texels that the texture lacks. A full list stands for all of them. */
  private readonly stale = new Int32Array(FEW_TEXELS);
  private staleCount = 0;
  private handle: WebGLTexture | null = null;
  /** The epoch in which `handle` was made. */
  private epoch = 0;
  private hasStorage = false;

  constructor(
    private readonly context: Context,
    private readonly pages: number,
    readonly texels: number,
  ) {
    this.words = new Uint32Array(pages * texels * 4);
  }

  get byteLength(): number {
    return this.words.byteLength;
  }

  /** Gives the first page a mesh's record, and makes all of the mesh's pages lead there. */
  write(firstPage: number, pages: number, record: Uint32Array): void {
    const { words, texels } = this;
    for (let at = 1; at < texels * 4; at++) this.put(firstPage * texels * 4 + at, at < record.length ? record[at] : 0);
    const end = firstPage + pages;
    for (let group = firstPage - (firstPage % GROUP_PAGES); group < end; group += GROUP_PAGES) {
      const at = group * texels * 4;
      const startsAfter = words[at] & (0xffff << Math.min(end - group, GROUP_PAGES)) & 0xffff;
      if (group > firstPage) this.put(at, (firstPage << 16) | startsAfter);
      else {
        const start = 1 << (firstPage - group);
        const ofEarlierPages = words[at] & (0xffff0000 | (start - 1));
        this.put(at, ofEarlierPages | start | startsAfter);
      }
    }
  }

  private put(at: number, word: number): void {
    if (this.words[at] === word) return;
    this.words[at] = word;
    const texel = at >> 2;
    const isListed = this.staleCount > 0 && this.stale[this.staleCount - 1] === texel;
    if (!isListed && this.staleCount < FEW_TEXELS) this.stale[this.staleCount++] = texel;
  }

  /** The context must be live. */
  texture(): WebGLTexture {
    const { gl, shared } = this.context;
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
    if (this.staleCount > 0) this.upload(gl, unit);
  }

  private allocate(gl: WebGL2RenderingContext): void {
    gl.texParameteri(TEXTURE_2D, TEXTURE_MIN_FILTER, NEAREST);
    gl.texParameteri(TEXTURE_2D, TEXTURE_MAG_FILTER, NEAREST);
    try {
      gl.texStorage2D(TEXTURE_2D, 1, RGBA32UI, this.texels, this.pages);
    } catch (thrown) {
      // The texture may have its storage all the same, and GL refuses a second.
      this.delete();
      throw thrown;
    }
    this.hasStorage = true;
    this.staleCount = FEW_TEXELS;
  }

  private upload(gl: WebGL2RenderingContext, unit: TextureUnit): void {
    const { words, texels, stale, staleCount } = this;
    const isWhole = staleCount === FEW_TEXELS;
    unit.resetUnpacking(isWhole);
    if (isWhole) gl.texSubImage2D(TEXTURE_2D, 0, 0, 0, texels, this.pages, RGBA_INTEGER, UNSIGNED_INT, words, 0);
    for (let at = 0; !isWhole && at < staleCount; at++) {
      const x = stale[at] % texels;
      const y = (stale[at] - x) / texels;
      gl.texSubImage2D(TEXTURE_2D, 0, x, y, 1, 1, RGBA_INTEGER, UNSIGNED_INT, words, stale[at] * 4);
    }
    this.staleCount = 0;
  }

  delete(): void {
    this.context.discard("Texture", this.handle, this.epoch);
    this.epoch = 0;
  }
}
