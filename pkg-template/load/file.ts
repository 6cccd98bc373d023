// Reads one file, and names it in any error. A module of --emit has this very text, so it imports nothing.

/** A URL, or the bytes of the file. */
export type FileSource = string | URL | ArrayBuffer | ArrayBufferView;

export const failure = (message: string, code = "BAD_DATA"): Error =>
  Object.assign(new Error(message), { name: "VertexError", code });

type Fetch = (url: string) => Promise<Response>;

export async function readFile<T>(
  source: FileSource,
  decode: (bytes: Uint8Array) => T | Promise<T>,
  fetchUrl: Fetch = fetch,
): Promise<T> {
  const url = typeof source === "string" || source instanceof URL ? `${source}` : undefined;
  try {
    if (ArrayBuffer.isView(source))
      return await decode(new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
    if (url === undefined) return await decode(new Uint8Array(source as ArrayBuffer));
    const response = await fetchUrl(url);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return await decode(new Uint8Array(await response.arrayBuffer()));
  } catch (error) {
    const name = url?.replace(/^(data:).*|\?no-inline$/, "$1") ?? "the given bytes";
    const { message = error, code } = Object(error) as { message?: string; code?: string };
    throw failure(`Cannot load ${name}: ${message}`, code === "NOT_READY" ? code : undefined);
  }
}

export function ofLength(bytes: Uint8Array, length: number): Uint8Array {
  if (bytes.length !== length) throw new Error(`it has ${bytes.length} bytes, not ${length}`);
  return bytes;
}

/** A copy whose buffer has whole 4-byte words, as WebGPU's writeBuffer needs. */
export function padded(bytes: Uint8Array): Uint8Array & { buffer: ArrayBuffer } {
  const copy = new Uint8Array(new ArrayBuffer(Math.ceil(bytes.length / 4) * 4), 0, bytes.length);
  copy.set(bytes);
  return copy;
}
