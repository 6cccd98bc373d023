// Seeded junk for every public entry point.
import { VertexError } from "vertexpack";
import { ok } from "./assert.js";
import { seeded } from "./formats.js";

const OWN = new Error("the caller's own");

function throwOwn() {
  throw OWN;
}

function detached() {
  const array = new Float32Array(4);
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

const NUMBERS = [0, 1, 2, 3, 4, 16, 255, 256, -1, 0.5, -0, NaN, Infinity, 1e39, 2 ** 31, 2 ** 32 - 1, 2 ** 53];
const GL_TYPES = [0x1401, 0x1406];
const NAMES = ["", "a", "b", "__proto__", "constructor", "a__LOCATION_1", "0", "\ud800", "%s"];
const WORDS = [
  ...NAMES,
  "float32x3",
  "unorm8x4",
  "mat4",
  "uint8",
  "snorm10-10-10-2",
  "dynamic",
  "#f80",
  "octahedral",
  "snorm10-10-10",
];
const KEYS = `a b a b x r 0 __proto__ length data size format offset stride columns default from range min max clamp
  sumToOne align location error remap integer version attributes name layout vertices instances elements buffer
  divisor type count first mode program accessor capacity ranges baseVertex firstInstance encoding direction optional
  itemSize array toArray decode`.split(/\s+/);

/**
 * Calls each of `calls` with its valid arguments, spoiled in one or two places. `reenter` is what a
 * hostile getter calls, and `check` must still pass afterwards. Returns how many calls were refused.
 */
export function feedJunk({ seed, rounds, calls, reenter, check, extras = [] }) {
  const random = seeded(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const some = (make) => Array.from({ length: pick([0, 1, 2, 3, 4]) }, make);
  const hostile = (container, key, value) => {
    const act = pick([throwOwn, reenter, () => Array.isArray(container) && (container.length = 0)]);
    return Object.defineProperty(container, key, { enumerable: true, configurable: true, get: () => (act(), value) });
  };

  const leaves = [
    ...Array(4).fill(() => pick([...NUMBERS, ...GL_TYPES])),
    ...Array(2).fill(() => pick(WORDS)),
    () =>
      pick([
        undefined,
        null,
        true,
        1n,
        Symbol("junk"),
        throwOwn,
        new Map(),
        new Date(0),
        Object.create(null),
        ...extras,
      ]),
    () => new (pick([Float32Array, Float64Array, Uint8Array, Int16Array, Uint32Array]))(some(() => pick(NUMBERS))),
    () =>
      pick([() => new ArrayBuffer(7), () => new DataView(new ArrayBuffer(8)), () => new BigInt64Array(2), detached])(),
    () => pick([new Array(2 ** 32 - 1), "x".repeat(1e6), { length: 1e9 }, { [Symbol.toStringTag]: "ArrayBuffer" }]),
    () => new Proxy(pick([{}, []]), { get: throwOwn, ownKeys: throwOwn, getPrototypeOf: throwOwn }),
  ];
  function junk(depth = 0) {
    const roll = random();
    if (depth > 2 || roll < 0.6) return pick(leaves)();
    return roll < 0.8 ? some(() => junk(depth + 1)) : Object.fromEntries(some(() => [pick(KEYS), junk(depth + 1)]));
  }

  const made = new WeakSet();
  function mark(value) {
    const isPlain = Array.isArray(value) || (value && Object.getPrototypeOf(value) === Object.prototype);
    if (isPlain) Object.values(made.add(value) && value).forEach(mark);
    return value;
  }
  function spoil(container) {
    const key = Array.isArray(container) || random() < 0.7 ? (pick(Object.keys(container)) ?? 0) : pick(KEYS);
    const { value } = Object.getOwnPropertyDescriptor(container, key) ?? {};
    if (made.has(value) && random() < 0.75) spoil(value);
    else if (random() < 0.2) hostile(container, key, value);
    else Object.defineProperty(container, key, { value: junk(), enumerable: true, configurable: true });
  }

  let refusals = 0;
  for (let round = 0; round < rounds; round++) {
    const [call, validArguments] = pick(calls);
    const args = mark(validArguments());
    for (let times = pick([1, 1, 2]); times > 0; times--) spoil(args);
    try {
      call(...args);
    } catch (thrown) {
      refusals++;
      ok(
        thrown === OWN || thrown instanceof VertexError,
        `round ${round} of ${call} threw one of the two: ${thrown?.stack}`,
      );
    }
    check(round);
  }
  return refusals;
}

/** The public methods of a class, static ones included, that none of the calls names. */
export function methodsLeftOut(Class, calls) {
  const owners = [Class, Class.prototype, Object.getPrototypeOf(Class.prototype)];
  const methods = owners
    .filter((owner) => owner !== Object.prototype)
    .flatMap((owner) => Object.entries(Object.getOwnPropertyDescriptors(owner)))
    .filter(([name, { value }]) => typeof value === "function" && value.length > 0 && name !== "constructor")
    .map(([name]) => name);
  const isCalled = (name) => calls.some(([call]) => call.name === name || String(call).includes(`.${name}(`));
  return methods.filter((name) => !isCalled(name));
}
