// The texture unit of a pool. A draw borrows it, and puts back every setting that it changed but the texture.
// Two questions wait for the GPU process, and a frame must not ask them: ACTIVE_TEXTURE in Firefox, and
// UNPACK_ROW_LENGTH in Chromium. Borrowing and giving back must reach their ends, so `throwHeld` has to follow them.
import { fail } from "../error.ts";
import type { Context } from "../gl/context.ts";
import { TEXTURE_2D } from "../gl/enums.ts";
import { throwHeld } from "../wasm/calls.ts";

const TEXTURE0 = 0x84c0;
const TEXTURE_BINDING_2D = 0x8069;
const SAMPLER_BINDING = 0x8919;
const MAX_COMBINED_TEXTURE_IMAGE_UNITS = 0x8b4d;
const PIXEL_UNPACK_BUFFER = 0x88ec;
const PIXEL_UNPACK_BUFFER_BINDING = 0x88ef;

/** UNPACK_FLIP_Y_WEBGL, _PREMULTIPLY_ALPHA_WEBGL, _SKIP_ROWS, _SKIP_PIXELS, and last _ROW_LENGTH, which one texel ignores. */
const UNPACK_SETTINGS = [0x9240, 0x9241, 0x0cf3, 0x0cf4, 0x0cf2];

export class TextureUnit {
  /** Counted from 0. A lost context cannot say how many there are, so this waits for a live one. */
  index = -1;
  private unitCount = 0;
  private activeBefore = 0;
  private samplerBefore: WebGLSampler | null = null;
  private bufferBefore: WebGLBuffer | null = null;
  /** The values of the first `resetCount` of `UNPACK_SETTINGS`. */
  private readonly settingsBefore = new Int32Array(UNPACK_SETTINGS.length);
  private resetCount = 0;

  constructor(
    private readonly context: Context,
    private readonly wanted: number | undefined,
  ) {
    this.choose();
  }

  /** It does nothing while the context is lost. */
  choose(): void {
    if (this.index >= 0) return;
    const count = this.context.gl.getParameter(MAX_COMBINED_TEXTURE_IMAGE_UNITS) as number | null;
    if (count === null) return;
    const { wanted = count - 1 } = this;
    if (wanted >= count) fail("LIMIT", `textureUnit is ${wanted}, but the context has the units 0 to ${count - 1}.`);
    this.unitCount = count;
    this.index = wanted;
  }

  /** Makes the unit active and free of samplers. `marker` is a texture that no other unit has bound. */
  borrow(marker: WebGLTexture): void {
    const gl = this.context.catchingGl;
    this.activeBefore = this.findActive(marker);
    gl.activeTexture(TEXTURE0 + this.index);
    this.samplerBefore = gl.getParameter(SAMPLER_BINDING) as WebGLSampler | null;
    if (this.samplerBefore) gl.bindSampler(this.index, null);
  }

  /** Binds the marker on the active unit for a moment, and looks for the unit that has it. */
  private findActive(marker: WebGLTexture): number {
    const gl = this.context.catchingGl;
    const bound = gl.getParameter(TEXTURE_BINDING_2D) as WebGLTexture | null;
    gl.bindTexture(TEXTURE_2D, marker);
    // The last answer is the likeliest.
    let unit = this.activeBefore;
    for (let next = 0; next <= this.unitCount; unit = next++) {
      if (unit === this.index) continue;
      gl.activeTexture(TEXTURE0 + unit);
      if (gl.getParameter(TEXTURE_BINDING_2D) !== marker) continue;
      gl.bindTexture(TEXTURE_2D, bound);
      return unit;
    }
    return this.index;
  }

  /** Makes an upload read plain words from an array, until `giveBack`. */
  resetUnpacking(hasSeveralTexels: boolean): void {
    const gl = this.context.catchingGl;
    if (this.resetCount === 0) {
      this.bufferBefore = gl.getParameter(PIXEL_UNPACK_BUFFER_BINDING) as WebGLBuffer | null;
      if (this.bufferBefore) gl.bindBuffer(PIXEL_UNPACK_BUFFER, null);
    }
    const needed = UNPACK_SETTINGS.length - (hasSeveralTexels ? 0 : 1);
    while (this.resetCount < needed) {
      const at = this.resetCount;
      this.settingsBefore[at] = Number(gl.getParameter(UNPACK_SETTINGS[at]));
      this.resetCount++;
      if (this.settingsBefore[at]) gl.pixelStorei(UNPACK_SETTINGS[at], 0);
    }
    throwHeld();
  }

  giveBack(): void {
    const gl = this.context.catchingGl;
    while (this.resetCount > 0) {
      const at = --this.resetCount;
      if (this.settingsBefore[at]) gl.pixelStorei(UNPACK_SETTINGS[at], this.settingsBefore[at]);
    }
    if (this.bufferBefore) gl.bindBuffer(PIXEL_UNPACK_BUFFER, this.bufferBefore);
    if (this.samplerBefore) gl.bindSampler(this.index, this.samplerBefore);
    this.bufferBefore = this.samplerBefore = null;
    gl.activeTexture(TEXTURE0 + this.activeBefore);
  }
}
