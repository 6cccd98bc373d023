// UTF-8 for the wasm-bindgen glue: the platform's, or a fallback where it has none, as in Jest's jsdom.

function decodeText(bytes: Uint8Array): string {
  let text = "";
  let isAscii = true;
  for (const byte of bytes) {
    text += byte < 128 && byte !== 37 ? String.fromCharCode(byte) : `%${byte.toString(16)}`;
    isAscii &&= byte < 128 && byte !== 37;
  }
  return isAscii ? text : decodeURIComponent(text);
}

class FallbackDecoder {
  decode(bytes?: Uint8Array): string {
    return bytes ? decodeText(bytes) : "";
  }
}

class FallbackEncoder {
  encodeInto(text: string, bytes: Uint8Array): { read: number; written: number } {
    const escaped = encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\uFFFD"));
    let written = 0;
    for (let at = 0; at < escaped.length; at++) {
      const isEscape = escaped[at] === "%";
      bytes[written++] = isEscape ? parseInt(escaped.slice(at + 1, at + 3), 16) : escaped.charCodeAt(at);
      if (isEscape) at += 2;
    }
    return { read: text.length, written };
  }
}

const platform: { TextDecoder?: unknown; TextEncoder?: unknown } = globalThis;

export const TextDecoder = platform.TextDecoder ?? FallbackDecoder;
export const TextEncoder = platform.TextEncoder ?? FallbackEncoder;
