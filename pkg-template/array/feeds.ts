// Reads what the caller gives for a key.
import type { Accessor } from "vertexpack:core";
import { isAbsent, isArray, isRecord } from "../args/inspect.ts";
import { checkText } from "../args/limits.ts";
import { ANY, failWrong, optionsReader, readEntries, TEXT, WHOLE } from "../args/options.ts";
import { Reusable } from "../args/reusable.ts";
import { isBytes } from "../args/typed.ts";
import { Constant, readConstant } from "../data/constant.ts";
import { copyColumn } from "../data/copy.ts";
import { divisorOf, isForeignColumn } from "../data/foreign.ts";
import { holdsData } from "../data/forms.ts";
import { located, relocate } from "../error.ts";
import { readAccessor, type VertexStorage } from "../gl/vertex-storage.ts";
import type { AttributeData } from "../types/props.ts";
import { givenStorage, splitBuffer } from "./buffers.ts";
import type { KeyedConstant } from "./constants.ts";
import { putElements, readElements, type NewElements } from "./elements.ts";
import { offsetOf, type KeyedData, type Slots } from "./slots.ts";
import type { ArrayState } from "./state.ts";
import { decideKey, type DraftEdit } from "./waiting.ts";
import { NO_ACCESSOR } from "./cached-setup.ts";
import { editBuffer, editConstant, fillConstants } from "./slot-edits.ts";

const readData = /* @__PURE__ */ optionsReader<AttributeData>("attribute data", "BAD_DATA", {
  data: ANY,
  size: WHOLE,
  format: TEXT,
  divisor: WHOLE,
});

interface NewAttributes {
  feeds: (DraftEdit | KeyedConstant)[];
  /** The buffers among the feeds that the caller gave. */
  storages: VertexStorage[];
  elements: NewElements | undefined;
}

export const readKey = (key: unknown): string =>
  typeof key === "string"
    ? checkText(key)
    : typeof key === "number"
      ? String(key)
      : failWrong("BAD_BINDING", "key", "a name or a location", key);

const reusableAccessor = /* @__PURE__ */ new Reusable<Accessor>(() => ({}));
const reusableConstant = /* @__PURE__ */ new Reusable(() => new Constant());

const takeAccessor = (given: unknown): Accessor =>
  given === undefined ? NO_ACCESSOR : readAccessor(given, reusableAccessor.take());

export function setConstant(array: ArrayState, key: string, value: unknown, givenAccessor: unknown): void {
  const accessor = takeAccessor(givenAccessor);
  const constant = reusableConstant.take();
  if (!constant.read(value)) failWrong("BAD_DATA", "a constant", "1 to 16 numbers", value);
  editConstant(array, key, constant, accessor);
  reusableConstant.give(constant);
  if (accessor !== NO_ACCESSOR) reusableAccessor.give(accessor);
}

export function setBuffer(array: ArrayState, key: string, buffer: unknown, givenAccessor: unknown): void {
  const accessor = takeAccessor(givenAccessor);
  const storage = givenStorage(array.context, buffer);
  const outcome = array.usable().slots.outcomeForBuffer(key, storage, accessor);
  editBuffer(array, outcome, storage, offsetOf(storage, accessor));
  if (accessor !== NO_ACCESSOR) reusableAccessor.give(accessor);
}

function readKeyedData(value: unknown): KeyedData {
  if (isForeignColumn(value)) return { data: value, ...readData({ divisor: divisorOf(value) }) };
  const isWrapped = isRecord(value) && value.data !== undefined && typeof value.toArray !== "function";
  const constant = isWrapped && !holdsData(value) ? undefined : readConstant(value);
  return isWrapped && !constant ? { data: undefined, ...readData(value) } : { data: value, constant };
}

function waitingFeed(key: string, given: KeyedData): DraftEdit {
  const { constant } = given;
  const copied = { ...given, data: copyColumn(given.data) };
  const shape = constant && { ...constant.shape(), size: 0, elementType: 0 };
  return (draft) => {
    const outcome = draft.setup.with({ waiting: { key, shape } });
    if (constant) draft.putConstant(outcome, constant);
    else draft.take(outcome);
    draft.waiting = new Map(draft.waiting).set(outcome.label, copied);
  };
}

/** Reads the value of one key. A buffer of the caller's goes into `storages`, and undecided data into `columns`. */
function readFeed(
  array: ArrayState,
  key: string,
  value: unknown,
  storages: VertexStorage[],
  columns: Map<string, KeyedData>,
): DraftEdit | KeyedConstant | undefined {
  if (isAbsent(value)) return (draft) => draft.take(draft.setup.with({ clear: { key } }));
  const split = splitBuffer(value);
  if (split) {
    const accessor = readAccessor(split[1]);
    const storage = givenStorage(array.context, split[0]);
    storages.push(storage);
    return (draft) => draft.feedBuffer(key, storage, accessor, "now");
  }
  const given = readKeyedData(value);
  const { constant } = given;
  // Only an array can also be one number for each vertex.
  if (constant && !isArray(value) && !isBytes(value)) return { key, constant };
  const { setup } = array.usable().slots;
  if (!setup.facts.hasInputs) return waitingFeed(key, given);
  if (constant && setup.takesAsConstant(key, constant)) return { key, constant };
  columns.set(key, given);
  return undefined;
}

const isConstant = (feed: DraftEdit | KeyedConstant): feed is KeyedConstant => typeof feed !== "function";

/** Reads every key before any is applied. `elements` stands unless the attributes have that key. */
export function readAttributes(array: ArrayState, attributes: unknown, elements?: NewElements): NewAttributes {
  if (!isRecord(attributes)) failWrong("BAD_DATA", "attributes", "{ [key]: value }", attributes);
  const read: NewAttributes = { feeds: [], storages: [], elements };
  const columns = new Map<string, KeyedData>();
  const places: number[] = [];
  for (const [key, value] of readEntries(attributes)) {
    if (value === undefined) continue;
    try {
      if (key === "elements") read.elements = readElements(array.context, value);
      else {
        const feed = readFeed(array, key, value, read.storages, columns);
        if (feed) read.feeds.push(feed);
        else places.push(read.feeds.length++);
      }
    } catch (thrown) {
      relocate(thrown, key);
    }
  }
  // Columns come last, since one may show the width of another. They keep their places among the feeds.
  for (const [key, given] of columns) {
    read.feeds[places.shift()!] = located(key, () => decideKey(array, key, columns, "now") ?? waitingFeed(key, given));
  }
  return read;
}

export function changeAttributes(array: ArrayState, { feeds, storages, elements }: NewAttributes): void {
  const edit = (draft: Slots): void => {
    for (const feed of feeds) {
      if (isConstant(feed)) draft.feedConstant(feed.key, feed.constant, "now");
      else feed(draft);
    }
  };
  const then = (draft: Slots): void => {
    if (elements) putElements(array, draft, elements.indices, elements.limit);
    for (const storage of storages) storage.keepLayout();
  };
  array.change(edit, { then });
}

export function setAttributes(array: ArrayState, attributes: unknown): void {
  const read = readAttributes(array, attributes);
  const { feeds, elements } = read;
  const isDone = !elements && feeds.length > 0 && feeds.every(isConstant) && fillConstants(array, feeds);
  if (!isDone) changeAttributes(array, read);
}
