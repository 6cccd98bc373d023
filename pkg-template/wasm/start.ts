// Starts the WASM: at first use, or ahead of it.
import { attach, IMPORTS, STAMP } from "vertexpack:link";
import { VertexError } from "../error.ts";
import { isBytes, readBytes } from "../args/typed.ts";
import { show, tagOf } from "../args/inspect.ts";
import type { Bytes } from "../types/data.ts";
import { embeddedBytes } from "./embedded.ts";
import { useMemory } from "./heap.ts";

/** Where `init` finds vertexpack.wasm. */
export type WasmSource = string | URL | Response | Bytes | WebAssembly.Module;

let isStarted = false;
let starting: Promise<void> | undefined;

const EMPTY_MODULE = [0, 97, 115, 109, 1, 0, 0, 0];
/** One function type with a v128 result. */
const SIMD_MODULE = [...EMPTY_MODULE, 1, 5, 1, 96, 0, 1, 123];

function diagnose(cause: unknown): string {
  if (typeof WebAssembly !== "object")
    return "WebAssembly is missing or turned off. Turn it on, or use another browser.";
  try {
    new WebAssembly.Module(new Uint8Array(EMPTY_MODULE));
  } catch {
    return "the page's Content-Security-Policy forbids WebAssembly. Add 'wasm-unsafe-eval' to script-src.";
  }
  if (!WebAssembly.validate(new Uint8Array(SIMD_MODULE))) {
    return "this engine lacks WebAssembly SIMD. Use Chrome 96, Firefox 92, Safari 16.4, Node 20 or later.";
  }
  const fix = "Call await init() first; a source must be the vertexpack.wasm of this very release.";
  return `the WASM did not load (${cause instanceof Error ? cause.message : show(cause)}). ${fix}`;
}

function notReady(cause: unknown): VertexError {
  return cause instanceof VertexError ? cause : Object.assign(new VertexError("NOT_READY", diagnose(cause)), { cause });
}

function adopt({ exports }: WebAssembly.Instance): void {
  if (isStarted) return;
  useMemory(attach(exports));
  isStarted = true;
}

function embedded(): Uint8Array<ArrayBuffer> {
  const bytes = embeddedBytes();
  if (bytes.length > 0) return bytes;
  throw new VertexError("NOT_READY", "vertexpack/slim embeds no WASM. First await init(url), with vertexpack.wasm.");
}

export function start(): void {
  if (isStarted) return;
  try {
    adopt(new WebAssembly.Instance(new WebAssembly.Module(embedded()), IMPORTS));
  } catch (cause) {
    throw notReady(cause);
  }
}

async function download(source: string | URL | Response): Promise<BufferSource> {
  // Node cannot fetch a file, and an import of its file system would trouble bundlers.
  const files = String(source).startsWith("file:") && globalThis.process?.getBuiltinModule?.("fs");
  if (files) return files.readFileSync(new URL(source as string));
  const response = tagOf(source) === "Response" ? (source as Response) : await fetch(source as string);
  if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
  return response.arrayBuffer();
}

async function compile(source: WasmSource | undefined): Promise<WebAssembly.Module> {
  if (tagOf(source) === "WebAssembly.Module") return source as WebAssembly.Module;
  if (source === undefined) return WebAssembly.compile(embedded());
  if (isBytes(source)) return WebAssembly.compile(readBytes(source).slice());
  if (/^(String|URL|Response)$/.test(tagOf(source))) return WebAssembly.compile(await download(source as string));
  throw new VertexError("NOT_READY", `init takes a URL, bytes or a WebAssembly.Module, but it got ${show(source)}.`);
}

function instantiate(module: WebAssembly.Module): Promise<WebAssembly.Instance> {
  // The binary of another release could link, and then do the wrong things.
  if (WebAssembly.Module.customSections(module, STAMP).length === 0) throw new Error("it is another module");
  return WebAssembly.instantiate(module, IMPORTS);
}

/**
 * Compiles the WASM ahead of its first use, from `source` if one is given. It is optional, except
 * with `vertexpack/slim`, and safe to call more than once.
 */
export async function init(source?: WasmSource | PromiseLike<WasmSource>): Promise<void> {
  const given = await source;
  // Each call that finds an earlier one failed tries its own source.
  while (starting && !isStarted) await starting.catch(() => {});
  if (isStarted) return;
  starting = compile(given)
    .then(instantiate)
    .then(adopt)
    .finally(() => (starting = undefined));
  return starting.catch((cause: unknown) => Promise.reject(notReady(cause)));
}
