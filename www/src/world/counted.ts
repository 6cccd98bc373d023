/** The context, wrapped so that every call adds 1 to `tally.calls`. */
export function counted(gl: WebGL2RenderingContext, tally: { calls: number }): WebGL2RenderingContext {
  const wrap = <T extends object>(object: T): T =>
    new Proxy(object, {
      get(target, key): unknown {
        const member: unknown = Reflect.get(target, key);
        if (typeof member !== "function") return member;
        return (...args: unknown[]): unknown => {
          tally.calls++;
          const result: unknown = member.apply(target, args);
          // The calls of multi-draw count too.
          return key === "getExtension" && result ? wrap(result) : result;
        };
      },
    });
  return wrap(gl);
}
