// Reads one file, and names it in any error. A module of --emit has this very text, so it imports nothing.

/** A URL, or the bytes of the file. */
export type FileSource = string | URL | ArrayBuffer | ArrayBufferView;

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
    // eslint-disable-next-line preserve-caught-error -- the option needs typings that a user's project may lack
    throw new Error(`Cannot load ${name}: ${error instanceof Error ? error.message : error}`);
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
