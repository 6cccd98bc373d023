// The way in for `draw` and `setConstant`. A closure would cost every call of the function around it
// an allocation, so the slow paths are functions of their own.
import { fail } from "../error.ts";
import { CURRENT_PROGRAM } from "../gl/enums.ts";
import { guarded } from "../wasm/calls.ts";
import { MAX_WIDTH, readFlat } from "../data/forms.ts";
import { elementType } from "../args/typed.ts";
import type { DrawOptions } from "../types/draw.ts";
import { change } from "./change.ts";
import { rewrite } from "./constants.ts";
import { hasPlainKeys, isCount, isMode, Ranges, readDrawOptions } from "./draw-options.ts";
import { draw, replay } from "./draw.ts";
import { readConstant, readKey } from "./feeds.ts";
import { Request } from "./limits.ts";
import { constantSupply, type Supply } from "./loose.ts";
import type { Model } from "./model.ts";
import { NONE, type DrawRecord } from "./record.ts";
import { recordFor } from "./refresh.ts";

export function supply(model: Model, feed: Supply): void {
  change(model, (pending) => feed(pending, ++model.turn));
}

const request = new Request();
// These are taken while in use, since a getter may make another such call.
let spareNumbers: Float64Array | undefined;
let spareRanges: Ranges | undefined;

function setFlatConstant(model: Model, key: unknown, value: unknown): boolean {
  const numbers = spareNumbers ?? new Float64Array(MAX_WIDTH);
  spareNumbers = undefined;
  const length = readFlat(value, numbers);
  spareNumbers = numbers;
  if (length === 0) return false;
  const type = elementType(value);
  if (!rewrite(model.usable(), key, numbers, length, type)) {
    supply(model, constantSupply(readKey(key), { values: numbers.slice(0, length), size: 0, elementType: type }));
  }
  return true;
}

function setAnyConstant(model: Model, key: unknown, value: unknown, accessor: unknown): void {
  guarded(() => supply(model.usable(), readConstant(readKey(key), value, accessor)));
}

export function setConstant(model: Model, key: unknown, value: unknown, accessor: unknown): void {
  if (accessor !== undefined || !setFlatConstant(model, key, value)) setAnyConstant(model, key, value, accessor);
}

function drawPart(model: Model, record: DrawRecord, mode: number, first: number, count: number): void {
  const { context } = model;
  const current: unknown = context.gl.getParameter(CURRENT_PROGRAM);
  const end = count === NONE ? record.safeEnd : first + count;
  const isUsual = current === record.program && current !== null && first < end && end <= record.safeEnd;
  if (isUsual && record.canReplay(context.shared.revision)) replay(context, record, mode, first, end - first);
  else draw(model, record, current, request.set(mode, first, count, NONE, 0, 0));
}

/** False if an option is not plainly valid. */
function drawWith(model: Model, options: DrawOptions): boolean {
  const { mode, first, count, instanceCount, baseVertex, firstInstance, ranges, program } = options;
  const areCounts = isCount(first) && isCount(count) && isCount(instanceCount);
  if (!areCounts || !isMode(mode) || !isCount(baseVertex) || !isCount(firstInstance) || ranges === null) return false;
  let list: Ranges | undefined;
  if (ranges !== undefined) {
    if ((first ?? count ?? instanceCount) !== undefined) {
      fail("BAD_DATA", "ranges stands in for first, count and instanceCount. Give one or the other.");
    }
    list = spareRanges ?? new Ranges();
    spareRanges = undefined;
    list.read(ranges);
  }
  const record = recordFor(model.usable(), program);
  if (!record) return true;
  const ownMode = mode ?? model.settings.mode;
  if (list || instanceCount !== undefined || baseVertex || firstInstance) {
    const current: unknown = model.context.gl.getParameter(CURRENT_PROGRAM);
    request.set(ownMode, first ?? 0, count ?? NONE, instanceCount ?? NONE, baseVertex ?? 0, firstInstance ?? 0);
    draw(model, record, current, request, list);
  } else drawPart(model, record, ownMode, first ?? 0, count ?? NONE);
  spareRanges = list ?? spareRanges;
  return true;
}

function drawWithAny(model: Model, options: unknown): void {
  guarded(() => drawWith(model, readDrawOptions(options)));
}

export function drawArray(model: Model, options: DrawOptions | undefined): void {
  if (options === undefined) drawPart(model, model.records[0], model.settings.mode, 0, NONE);
  else if (!hasPlainKeys(options) || !drawWith(model, options)) drawWithAny(model, options);
}
