// Reads what the caller gives for a key.
import type { Accessor } from "vertexpack:core";
import { isAbsent, isArray, isRecord } from "../args/inspect.ts";
import { checkText } from "../args/limits.ts";
import { ANY, failWrong, optionsReader, readEntries, TEXT, WHOLE } from "../args/options.ts";
import { Spare } from "../args/spare.ts";
import { isBytes } from "../args/typed.ts";
import { Constant, readConstant } from "../data/constant.ts";
import { copyColumn } from "../data/copy.ts";
import { divisorOf, isForeignColumn } from "../data/foreign.ts";
import { holdsData } from "../data/forms.ts";
import { located } from "../error.ts";
import { readAccessor, type VertexStorage } from "../gl/vertex-storage.ts";
import type { AttributeData } from "../types/props.ts";
import { givenStorage, splitBuffer } from "./buffers.ts";
import { putElements, readElements, type NewElements } from "./elements.ts";
import { offsetOf, type KeyedData, type Slots } from "./slots.ts";
import type { ArrayState } from "./state.ts";
import { decideKey, type Feed } from "./waiting.ts";
import { NO_ACCESSOR } from "./wiring.ts";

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

const spareAccessor = /* @__PURE__ */ new Spare<Accessor>(() => ({}));
const spareConstant = /* @__PURE__ */ new Spare(() => new Constant());

const takeAccessor = (given: unknown): Accessor =>
  given === undefined ? NO_ACCESSOR : readAccessor(given, spareAccessor.take());

export function setConstant(array: ArrayState, key: string, value: unknown, givenAccessor: unknown): void {
  const accessor = takeAccessor(givenAccessor);
  const constant = spareConstant.take();
  if (!constant.read(value)) failWrong("BAD_DATA", "a constant", "1 to 16 numbers", value);
  array.setConstant(key, constant, accessor);
  spareConstant.give(constant);
  if (accessor !== NO_ACCESSOR) spareAccessor.give(accessor);
}

export function setBuffer(array: ArrayState, key: string, buffer: unknown, givenAccessor: unknown): void {
  const accessor = takeAccessor(givenAccessor);
  const storage = givenStorage(array.context, buffer);
  const step = array.usable().slots.stepForBuffer(key, storage, accessor, "now");
  array.setBuffer(step, storage, offsetOf(storage, accessor));
  if (accessor !== NO_ACCESSOR) spareAccessor.give(accessor);
}

function readKeyedData(value: unknown): KeyedData {
  if (isForeignColumn(value)) return { data: value, ...readData({ divisor: divisorOf(value) }) };
  const isWrapped = isRecord(value) && value.data !== undefined && typeof value.toArray !== "function";
  const constant = isWrapped && !holdsData(value) ? undefined : readConstant(value);
  return isWrapped && !constant ? { data: undefined, ...readData(value) } : { data: value, constant };
}

function waitingFeed(key: string, given: KeyedData): Feed {
  const { constant } = given;
  const own = { ...given, data: copyColumn(given.data) };
  const shape = constant && { ...constant.shape(), size: 0, elementType: 0 };
  return (draft) => {
    const step = draft.wiring.with({ waiting: { key, shape } });
    if (constant) draft.putConstant(step, constant);
    else draft.take(step);
    draft.waiting = new Map(draft.waiting).set(step.label, own);
  };
}

/** It adds any buffer that the caller gave to `storages`. */
function readFeed(array: ArrayState, key: string, value: unknown, storages: VertexStorage[]): Feed {
  if (isAbsent(value)) return (draft) => draft.take(draft.wiring.with({ clear: { key } }));
  const split = splitBuffer(value);
  if (split) {
    const [accessor, storage] = [readAccessor(split[1]), givenStorage(array.context, split[0])];
    storages.push(storage);
    return (draft) => draft.feedBuffer(key, storage, accessor, "now");
  }
  const given = readKeyedData(value);
  const { constant } = given;
  // Only an array can also be one number for each vertex.
  if (constant && !isArray(value) && !isBytes(value))
    return (draft) => draft.feedConstant(key, constant, NO_ACCESSOR, "now");
  const hasInputs = array.usable().slots.wiring.facts.hasInputs;
  return (hasInputs && decideKey(array, key, given, "now")) || waitingFeed(key, given);
}

/** All is read before any of it is applied. `elements` stands unless the attributes have that key. */
export function setAttributes(array: ArrayState, attributes: unknown, elements?: NewElements): void {
  if (!isRecord(attributes)) failWrong("BAD_DATA", "attributes", "{ [key]: value }", attributes);
  const feeds: Feed[] = [];
  const storages: VertexStorage[] = [];
  for (const [key, value] of readEntries(attributes)) {
    if (value === undefined) continue;
    if (key === "elements") elements = readElements(array.context, value);
    else feeds.push(located(key, () => readFeed(array, key, value, storages)));
  }
  const then = (draft: Slots): void => {
    if (elements) putElements(array, draft, elements.indices, elements.limit);
    for (const storage of storages) storage.keepLayout();
  };
  array.change((draft) => feeds.forEach((feed) => feed(draft)), { then });
}
