/** The library warns on the console, where nobody would see it. */
export async function withWarningsIn<T>(warnings: string[], work: () => Promise<T>): Promise<T> {
  const { warn } = console;
  console.warn = (line: string) => warnings.push(line.replace(/^vertexpack: /, ""));
  return work().finally(() => (console.warn = warn));
}
