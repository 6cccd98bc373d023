// Reads what the caller gives for a key. Nothing here changes the array until a supply is called.
import type { Accessor } from "vertexpack:core";
import { located } from "../error.ts";
import { readAccessor } from "../gl/vertex-storage.ts";
import { rust } from "../wasm/calls.ts";
import { copyColumn } from "../data/copy.ts";
import { readNumbers } from "../data/forms.ts";
import { isAbsent, isArray, isRecord } from "../args/inspect.ts";
import { checkText } from "../args/limits.ts";
import { ANY, failWrong, optionsReader, readEntries, TEXT, WHOLE } from "../args/options.ts";
import { divisorOf, isThreeAttribute } from "../data/three.ts";
import { isBytes } from "../args/typed.ts";
import type { AttributeData } from "../types/props.ts";
import type { Change } from "./change.ts";
import { fixLayout, givenStorage } from "./contents.ts";
import { putElements, readElements, splitBuffer, type NewElements } from "./elements.ts";
import { constantSupply, place, type Loose, type Supply } from "./loose.ts";
import type { Model } from "./model.ts";

const readData = optionsReader<AttributeData>("attribute data", "BAD_DATA", {
  data: ANY,
  size: WHOLE,
  format: TEXT,
  divisor: WHOLE,
});

export const readKey = (key: unknown): string =>
  typeof key === "string" || typeof key === "number"
    ? checkText(String(key))
    : failWrong("BAD_BINDING", "key", "a name or a location", key);

export function readBuffer(model: Model, key: string, buffer: unknown, accessor: unknown): Supply {
  const [given, storage] = located(key, () => [readAccessor(accessor), givenStorage(model, buffer)] as const);
  return (change, turn) => {
    rust(() => model.core.setBuffer(key, change.addGiven(storage), storage.accessor, given, turn));
    change.writes.push(() => fixLayout(storage));
  };
}

export function readConstant(key: string, value: unknown, accessor: unknown): Supply {
  return located(key, () => {
    const given: Accessor = readAccessor(accessor);
    return constantSupply(
      key,
      readNumbers(value) ?? failWrong("BAD_DATA", "a constant", "1 to 16 numbers", value),
      given,
    );
  });
}

const NO_NUMBERS = new Float64Array();

function readValue(model: Model, key: string, value: unknown): Supply {
  if (isAbsent(value)) return (_, turn) => rust(() => model.core.clear(key, turn));
  const split = splitBuffer(value);
  if (split) return readBuffer(model, key, ...split);
  const loose: Loose = { key, data: value, turn: 0, isGuessed: false };
  if (isThreeAttribute(value)) Object.assign(loose, readData({ divisor: divisorOf(value) }));
  else if (isRecord(value) && value.data !== undefined && typeof value.toArray !== "function") {
    Object.assign(loose, { data: undefined }, readData(value));
  } else {
    loose.constant = readNumbers(value);
    // Only an array can also be one number for each vertex.
    if (loose.constant && !isArray(value) && !isBytes(value)) return constantSupply(key, loose.constant);
  }
  const supply = model.core.hasInputs() ? place(model, loose) : undefined;
  if (supply) return supply;
  loose.data = copyColumn(loose.data);
  return (_, turn) => {
    rust(() => model.core.setWaiting(key, loose.constant?.values ?? NO_NUMBERS, turn));
    model.loose = [...model.loose, { ...loose, turn }];
  };
}

/** Returns what applies them, inside a change. `elements` stands unless they have that key. */
export function readAttributes(model: Model, attributes: unknown, elements?: NewElements): (change: Change) => void {
  if (!isRecord(attributes)) failWrong("BAD_DATA", "attributes", "{ [key]: value }", attributes);
  const supplies: Supply[] = [];
  for (const [key, value] of readEntries(attributes)) {
    if (value === undefined) continue;
    if (key === "elements") elements = readElements(model, value, undefined);
    else supplies.push(located(key, () => readValue(model, key, value)));
  }
  return (change) => {
    for (const supply of supplies) supply(change, ++model.turn);
    if (elements !== undefined) putElements(change, elements);
  };
}
