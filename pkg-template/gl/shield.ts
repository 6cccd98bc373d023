// A wrapper around a context is the only foreign code that runs beneath Rust.
import { hold } from "../wasm/calls.ts";

type Methods = Record<PropertyKey, (...args: unknown[]) => unknown>;

/** Stands in for `gl` in calls from Rust, and holds back what a method throws. */
export function shielded(gl: WebGL2RenderingContext): WebGL2RenderingContext {
  // Each method is made at its first use, and from then on is found before the proxy is reached.
  const maker = new Proxy({} as Methods, {
    get: (_, name) =>
      (shield[name] = (...args) => {
        try {
          return (gl as unknown as Methods)[name](...args);
        } catch (thrown) {
          return hold(thrown);
        }
      }),
  });
  const shield = Object.create(maker) as Methods;
  return shield as unknown as WebGL2RenderingContext;
}
