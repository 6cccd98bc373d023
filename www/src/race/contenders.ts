import { Layout } from "vertexpack";

type Row = Record<"position" | "normal" | "uv", number[]>;
type Columns = Record<keyof Row, Float32Array>;

export const HEATS = ["From Float32Array columns", "From objects"];
export const LANES = ["vertexpack", "hand loop"];

/** For each heat, a function for each lane. */
export function makeHeats(count: number): (() => unknown)[][] {
  const random = Math.random;
  const signed = (): number => random() * 2 - 1;
  const rows: Row[] = Array.from({ length: count }, () => ({
    position: [signed(), signed(), signed()],
    normal: [signed(), signed(), signed()],
    uv: [random(), random()],
  }));
  const column = (key: keyof Row): Float32Array => new Float32Array(rows.flatMap((row) => row[key]));
  const columns: Columns = { position: column("position"), normal: column("normal"), uv: column("uv") };
  const target = new ArrayBuffer(count * 20);
  const f32 = new Float32Array(target);
  const i8 = new Int8Array(target);
  const u16 = new Uint16Array(target);

  // #region
  // vertexpack, for rows and columns alike
  const layout = new Layout({
    position: "float32x3",
    normal: "snorm8x3",
    uv: "unorm16x2",
  });
  const packRows = (): number => layout.packInto(target, rows);

  // By hand, and again for columns
  function loopRows(): void {
    for (let row = 0, at = 0; row < count; row++) {
      const { position, normal, uv } = rows[row];
      f32[at] = position[0];
      f32[at + 1] = position[1];
      f32[at + 2] = position[2];
      i8[at * 4 + 12] = ((normal[0] * 127 + 128.5) | 0) - 128;
      i8[at * 4 + 13] = ((normal[1] * 127 + 128.5) | 0) - 128;
      i8[at * 4 + 14] = ((normal[2] * 127 + 128.5) | 0) - 128;
      u16[at * 2 + 8] = uv[0] * 65535 + 0.5;
      u16[at * 2 + 9] = uv[1] * 65535 + 0.5;
      at += 5;
    }
  }
  // #endregion

  function loopColumns(): void {
    const { position, normal, uv } = columns;
    for (let row = 0, at = 0, from = 0; row < count; row++) {
      f32[at] = position[from];
      f32[at + 1] = position[from + 1];
      f32[at + 2] = position[from + 2];
      i8[at * 4 + 12] = ((normal[from] * 127 + 128.5) | 0) - 128;
      i8[at * 4 + 13] = ((normal[from + 1] * 127 + 128.5) | 0) - 128;
      i8[at * 4 + 14] = ((normal[from + 2] * 127 + 128.5) | 0) - 128;
      u16[at * 2 + 8] = uv[row * 2] * 65535 + 0.5;
      u16[at * 2 + 9] = uv[row * 2 + 1] * 65535 + 0.5;
      at += 5;
      from += 3;
    }
  }

  const packColumns = (): number => layout.packInto(target, columns);
  return [
    [packColumns, loopColumns],
    [packRows, loopRows],
  ];
}
