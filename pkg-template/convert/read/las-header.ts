// What the crate `las` does not check or know of a header. The offsets are those of LAS 1.4.
import { refuse } from "../problem.ts";

const HEADER_BYTES = 227;
const RECORD_HEAD_BYTES = 54;
const EXTENDED_RECORD_HEAD_BYTES = 60;
const NO_CHUNKS = 1;

interface HeaderRecord {
  user: string;
  /** Of its data. */
  start: number;
}

/** The records before the points, or the extended ones after them. */
function recordsAt(view: DataView, first: number, count: number, headBytes: number): HeaderRecord[] {
  const records: HeaderRecord[] = [];
  for (let at = first; records.length < count && at + headBytes <= view.byteLength;) {
    const user = String.fromCharCode(...new Uint8Array(view.buffer, view.byteOffset + at + 2, 16));
    records.push({ user: user.split("\0")[0], start: at + headBytes });
    at += headBytes + (headBytes === RECORD_HEAD_BYTES ? view.getUint16(at + 20, true) : view.getUint32(at + 20, true));
  }
  return records;
}

/** Refuses what would be misread, and changes in place two numbers at which the crate would stumble. */
export function settleHeader(bytes: Uint8Array): { hasCoordinateSystem: boolean } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const long = (at: number): number => Number(view.getBigInt64(at, true));
  const pointsAt = bytes.length < HEADER_BYTES ? Infinity : view.getUint32(96, true);
  if (pointsAt > bytes.length) refuse("it is cut off in its header.");
  const [major, minor] = bytes.subarray(24);
  if (major !== 1 || minor > 5) refuse(`it is LAS ${major}.${minor}, and only 1.0 to 1.5 are read.`);
  // Version 1.5 only adds to the end of the header.
  bytes[25] = Math.min(minor, 4);
  const isExtended = minor >= 4 && pointsAt >= 375;
  const before = recordsAt(view, view.getUint16(94, true), view.getUint32(100, true), RECORD_HEAD_BYTES);
  const after = isExtended
    ? recordsAt(view, long(235) >>> 0, view.getUint32(243, true), EXTENDED_RECORD_HEAD_BYTES)
    : [];
  const laz = before.find(({ user, start }) => user === "laszip encoded" && start + 16 <= pointsAt);
  if (!laz) {
    const count = view.getUint32(107, true) || (isExtended ? long(247) : 0);
    const waveformsAt = minor >= 3 && pointsAt >= 235 ? long(227) : 0;
    const end = Math.min(waveformsAt || Infinity, after.length > 0 ? long(235) : Infinity, bytes.length);
    const held = Math.floor((end - pointsAt) / view.getUint16(105, true));
    const fix = held < count ? "Is it cut off?" : "Mend its header.";
    if (held !== count) refuse(`its header counts ${count} points, but the file holds ${held}. ${fix}`);
  } else if (view.getUint16(laz.start, true) === NO_CHUNKS) {
    // The size of chunks is then 0, by which the crate divides.
    view.setUint32(laz.start + 12, 1, true);
  } else if (pointsAt + 8 <= bytes.length && long(pointsAt) >= 0 && long(pointsAt) <= pointsAt) {
    refuse("it has no chunk table, as when its writer was stopped. Save it again, as laszip can.");
  }
  return { hasCoordinateSystem: [...before, ...after].some(({ user }) => user === "LASF_Projection") };
}
