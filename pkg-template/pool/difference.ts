// Says how a mesh's layout differs from its pool's, once Rust has found that it does.
import { fail } from "../error.ts";
import type { LayoutJSON } from "../types/spec.ts";

type StoredAttribute = LayoutJSON["attributes"][number];

const FIX = "A mesh's layout may differ from the pool's only in its ranges. Use fitEach, or addModel.";

/** An attribute's place comes last, since it moves when another attribute differs. */
const OWN_KEYS = ["format", "columns", "encoding", "sumToOne", "integer", "clamp", "location"] as const;

function check(what: string, ofMesh: unknown, ofPool: unknown, attribute?: string): void {
  if (ofMesh === ofPool) return;
  const [here, there] = [ofMesh, ofPool].map((value) => String(value ?? "not set"));
  fail("TYPE_MISMATCH", `${what} is ${here} in the mesh's layout, and ${there} in the pool's. ${FIX}`, attribute);
}

export function failDifferent(mesh: LayoutJSON, pool: LayoutJSON): never {
  const namesake = ({ attributes }: LayoutJSON, name: string): StoredAttribute | undefined =>
    attributes.find((other) => other.name === name);
  for (const { name } of mesh.attributes) {
    if (!namesake(pool, name)) fail("TYPE_MISMATCH", `the pool's layout lacks it. ${FIX}`, name);
  }
  for (const wanted of pool.attributes) {
    const { name } = wanted;
    const given = namesake(mesh, name) ?? fail("TYPE_MISMATCH", `the mesh's layout lacks it. ${FIX}`, name);
    for (const key of OWN_KEYS) check(`its ${key}`, given[key], wanted[key], name);
  }
  check("align", mesh.align, pool.align);
  pool.attributes.forEach(({ name, offset }, at) => {
    const given = namesake(mesh, name)!;
    check("its place", mesh.attributes.indexOf(given), at, name);
    check("its offset", given.offset, offset, name);
  });
  check("the stride", mesh.stride, pool.stride);
  return fail("TYPE_MISMATCH", FIX);
}
