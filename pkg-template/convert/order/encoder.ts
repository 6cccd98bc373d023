// meshoptimizer, which is loaded only for the flags that need it.

export type Encoder = typeof import("meshoptimizer/encoder").MeshoptEncoder;

export async function loadEncoder(): Promise<Encoder> {
  const { MeshoptEncoder } = await import("meshoptimizer/encoder");
  await MeshoptEncoder.ready;
  return MeshoptEncoder;
}
