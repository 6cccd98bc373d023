import { Layout } from "vertexpack";

/** What comes back of the key `v`. */
export function readBack(attribute, data) {
  const layout = new Layout({ v: attribute });
  return layout.unpack(layout.pack(data)).v;
}
