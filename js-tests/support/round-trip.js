import { Layout, VertexError } from "vertexpack";

/** What comes back of the key `v`. */
export function readBack(attribute, data) {
  const layout = new Layout({ v: attribute });
  return layout.unpack(layout.pack(data)).v;
}

/** What `work` gives, or `undefined` if the library refuses it. */
export function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof VertexError) return undefined;
    throw error;
  }
}
