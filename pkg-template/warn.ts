const given = new Set<string>();

/** Prints a line once. */
export function warn(line: string): void {
  if (given.has(line)) return;
  given.add(line);
  console.warn(`vertexpack: ${line}`);
}
