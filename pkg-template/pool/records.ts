// How a shader finds the record of its vertex. `src/core/pool.rs` says what a record holds from word 1.
//
// A bank's sheet has a record for each page, then one for each copy, and then the lists of the copies in view.
// - The record of a body's first page is that of its mesh. If copies share the body, its words 1 and 2 say instead
//   in which record and at which word of it their list starts. The list has the number of one record for each instance.
// - Word 0 of every 16th page leads from the 16 pages of that *group* to their bodies, so an edit changes few texels.
//   Its low half has a bit for each page at which a body starts. Its high half is the first page of the body that
//   reaches into the group from before it.
import { Sheet } from "./sheet.ts";

const GROUP_PAGES = 16;

/** The *source* of a draw says where its records are. From 0 up, it is the record of the first instance. */
export const BY_PAGE = -1;
export const BY_LIST = -2;

/**
 * `vertexpack_bank` has the shift from a row to its page, the texels of a record, the sheet's `lineShift`, and the
 * source. GLSL ES 3.00 has no `findMSB`, so a float's exponent gives the highest bit. A list's place is found by
 * dividing floats, which is exact for a list's length, and far cheaper than dividing integers.
 */
export const LOOKUP_GLSL = `uniform highp usampler2D vertexpack_records;
uniform highp ivec4 vertexpack_bank;
highp int vertexpack_found = -1;
highp uvec4 vertexpack_fetch(highp int record, highp int at) {
  highp int line = record >> vertexpack_bank.z;
  return texelFetch(vertexpack_records, ivec2((record - (line << vertexpack_bank.z)) * vertexpack_bank.y + at, line), 0); }
highp int vertexpack_find() {
  if (vertexpack_bank.w >= 0) return vertexpack_bank.w + gl_InstanceID;
  highp int page = gl_VertexID >> vertexpack_bank.x;
  highp uint group = vertexpack_fetch(page & ~15, 0).x;
  highp uint starts = group & ((2u << (page & 15)) - 1u);
  page = starts > 0u ? (page & ~15) + (floatBitsToInt(float(starts)) >> 23) - 127 : int(group >> 16);
  if (vertexpack_bank.w == -1) return page;
  highp ivec2 start = ivec2(vertexpack_fetch(page, 0).yz);
  highp int at = start.y + gl_InstanceID, records = int((float(at >> 2) + 0.5) / float(vertexpack_bank.y));
  highp uvec4 list = vertexpack_fetch(start.x + records, (at >> 2) - records * vertexpack_bank.y);
  return int((at & 2) == 0 ? (at & 1) == 0 ? list.x : list.y : (at & 1) == 0 ? list.z : list.w); }
highp uvec4 vertexpack_texel(highp int at) {
  if (vertexpack_found < 0) vertexpack_found = vertexpack_find();
  return at < vertexpack_bank.y ? vertexpack_fetch(vertexpack_found, at) : uvec4(0); }
`;

export class Records extends Sheet {
  /** The word at which a record starts. */
  startOf(record: number): number {
    return record * this.texels * 4;
  }

  write(record: number, words: Uint32Array): void {
    this.putRecord(this.startOf(record), words, 1);
  }

  setListStart(firstPage: number, word: number): void {
    const recordWords = this.texels * 4;
    this.put(this.startOf(firstPage) + 1, Math.floor(word / recordWords));
    this.put(this.startOf(firstPage) + 2, word % recordWords);
  }

  /** Makes all of a body's pages lead to its first. */
  linkPages(firstPage: number, pages: number): void {
    const end = firstPage + pages;
    for (let group = firstPage - (firstPage % GROUP_PAGES); group < end; group += GROUP_PAGES) {
      const at = this.startOf(group);
      const startsAfter = this.words[at] & (0xffff << Math.min(end - group, GROUP_PAGES)) & 0xffff;
      if (group > firstPage) this.put(at, (firstPage << 16) | startsAfter);
      else {
        const start = 1 << (firstPage - group);
        const ofEarlierPages = this.words[at] & (0xffff0000 | (start - 1));
        this.put(at, ofEarlierPages | start | startsAfter);
      }
    }
  }
}
