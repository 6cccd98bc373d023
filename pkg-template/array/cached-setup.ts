// Rust's immutable `VertexArray`, cached by content, with the edits that lead from one setup to the next.
import { LayoutCore, VertexArray, type Accessor, type ArrayFacts, type ConstantShape } from "vertexpack:core";
import type { Edit, Failure, ProgramFacts, Question } from "vertexpack:core";
import { Recent } from "../args/recent.ts";
import type { Constant } from "../data/constant.ts";
import { sharedPacker, type Packer } from "../pack/packer.ts";
import { Cached, growCache } from "../wasm/cache.ts";
import { rust } from "../wasm/calls.ts";
import { checkRoom } from "../wasm/room.ts";

export const NO_ACCESSOR: Accessor = {};

/** Where an edit leads. `EditResult` explains the rest. */
export interface EditOutcome {
  readonly setup: CachedSetup;
  readonly slot: number;
  readonly packsFor: number | null;
  readonly label: string;
  readonly isConstantOnly: boolean;
}

/** All that decides where an edit leads, apart from its subject. */
interface EditShape {
  /** A constant's shape or a binding's stride. */
  readonly form: number;
  readonly packer?: Packer;
  readonly ofBuffer?: Accessor;
  readonly given?: Accessor;
}

/** The `form` of an edit that has no numbers. */
const NO_FORM = -1;

/** What an edit is about: a key, a binding, or else the edit's whole text. */
type Subject = string | number;

/** Whether two accessors lead to the same setup. Their offsets may differ, since an offset goes into a slot. */
const isSameShape = (a = NO_ACCESSOR, b = NO_ACCESSOR): boolean =>
  a === b ||
  ((a.offset === undefined) === (b.offset === undefined) &&
    a.format === b.format &&
    a.size === b.size &&
    a.type === b.type &&
    a.normalized === b.normalized &&
    a.integer === b.integer &&
    a.stride === b.stride &&
    a.divisor === b.divisor);

const lasting = (accessor = NO_ACCESSOR): Accessor => (accessor === NO_ACCESSOR ? accessor : { ...accessor });

/** How many outcomes, and how many answers, one setup remembers. */
const MAX_OUTCOMES = 256;

/** The setups in the cache, so that like arrays share a setup. */
const byFingerprint = new Map<number, CachedSetup>();
let lastId = 0;
/** The setups with no edits: that of an array, and that of a pool's array. */
const empties: (CachedSetup | undefined)[] = [];

/** The shape of a constant, as one number from 0 up. */
const formOf = ({ length, size, elementType }: ConstantShape): number => length | (size << 5) | (elementType << 10);

export class CachedSetup extends Cached {
  readonly id = ++lastId;
  readonly facts: ArrayFacts;
  private readonly outcomes = new Map<Subject, (EditOutcome & EditShape)[]>();
  private outcomeCount = 0;
  private readonly answers = new Recent<string, Packer | boolean>(MAX_OUTCOMES);
  private readonly fittingMarks = new Recent<string, true>(MAX_OUTCOMES);
  /** By key: the form of the last numbers that were found to be a constant. */
  private readonly constantForms = new Recent<string, number>(MAX_OUTCOMES);

  private constructor(
    readonly value: VertexArray,
    private readonly fingerprint = 0,
  ) {
    super();
    this.facts = value.facts();
  }

  static empty(hasRecords = false): CachedSetup {
    return (empties[Number(hasRecords)] ??= new CachedSetup(VertexArray.empty(hasRecords)).hold());
  }

  /** The cached setup that equals Rust's `value`. If there is none, `value` enters the cache. */
  private cachedSetupOf(value: VertexArray): CachedSetup {
    const fingerprint = value.fingerprint();
    // This setup may have left the cache while an array still holds it.
    const known = fingerprint === this.fingerprint ? this : byFingerprint.get(fingerprint);
    if (known?.value.equals(value)) {
      value.free();
      known.wasUsed = true;
      return known;
    }
    const setup = new CachedSetup(value, fingerprint);
    setup.enterCache();
    byFingerprint.set(fingerprint, setup);
    return setup;
  }

  protected override forget(): void {
    if (byFingerprint.get(this.fingerprint) === this) byFingerprint.delete(this.fingerprint);
  }

  protected override free(): void {
    this.value.free();
    this.outcomes.clear();
  }

  withConstant(key: string, shape: ConstantShape, accessor: Accessor): EditOutcome {
    const form = formOf(shape);
    const known = this.cachedOutcome(key, form, undefined, NO_ACCESSOR, accessor);
    return (
      known ?? this.editAndCache(key, { form, given: accessor }, { constant: { key, shape, accessor, timing: "now" } })
    );
  }

  /** `ofBuffer` is the buffer's accessor, and `given` the call's. */
  withBuffer(key: string, packer: Packer | undefined, ofBuffer: Accessor, given: Accessor): EditOutcome {
    const known = this.cachedOutcome(key, NO_FORM, packer, ofBuffer, given);
    return (
      known ??
      this.editAndCache(
        key,
        { form: NO_FORM, packer, ofBuffer, given },
        { buffer: { key, ofBuffer, given, timing: "now" } },
      )
    );
  }

  withBoundBuffer(binding: number, packer: Packer | undefined, stride: number | undefined): EditOutcome {
    const form = stride ?? NO_FORM;
    return (
      this.cachedOutcome(binding, form, packer) ??
      this.editAndCache(binding, { form, packer }, { bind: { binding, stride } })
    );
  }

  withProgram(facts: ProgramFacts, refits: boolean): EditOutcome {
    return this.with({ program: { facts, refits } });
  }

  /** Any edit. `packer` has the layout that the edit is about. */
  with(edit: Edit, packer?: Packer): EditOutcome {
    const text = JSON.stringify(edit);
    return this.cachedOutcome(text, NO_FORM, packer) ?? this.editAndCache(text, { form: NO_FORM, packer }, edit);
  }

  /** What data of some shape means: a layout, true for a constant, or false if the data must wait. */
  infer(question: Question): Packer | boolean {
    const text = JSON.stringify(question);
    const answer = this.answers.get(text) ?? rust(() => this.value.infer(question)) ?? false;
    return this.answers.remember(text, answer instanceof LayoutCore ? sharedPacker(answer) : answer);
  }

  /** Why decoders with these marks would return wrong values, if they would. */
  decoderFailure(marks: string): Failure | undefined {
    if (marks === "" || this.fittingMarks.has(marks)) return undefined;
    const failure = this.value.checkDecoders(marks);
    if (!failure) this.fittingMarks.remember(marks, true);
    return failure;
  }

  /** Whether numbers of this shape are a constant for the key, and not one number for each vertex. */
  takesAsConstant(key: string, constant: Constant): boolean {
    const form = formOf(constant);
    if (this.constantForms.get(key) === form) return true;
    const isConstant = this.infer({ numbers: { key, shape: constant.shape() } }) === true;
    if (isConstant) this.constantForms.remember(key, form);
    return isConstant;
  }

  private cachedOutcome(
    subject: Subject,
    form: number,
    packer?: Packer,
    ofBuffer?: Accessor,
    given?: Accessor,
  ): EditOutcome | undefined {
    const outcomes = this.outcomes.get(subject);
    for (let at = 0; outcomes !== undefined && at < outcomes.length; at++) {
      const outcome = outcomes[at];
      const isSame =
        outcome.form === form &&
        outcome.packer === packer &&
        isSameShape(outcome.ofBuffer, ofBuffer) &&
        isSameShape(outcome.given, given);
      if (!isSame) continue;
      outcome.setup.wasUsed = true;
      if (!outcome.setup.isFreed) return outcome;
      growCache();
      outcomes.splice(at, 1);
      break;
    }
    return undefined;
  }

  private editAndCache(subject: Subject, { form, packer, ofBuffer, given }: EditShape, edit: Edit): EditOutcome {
    const { value } = this;
    checkRoom();
    const { array, slot, packsFor, label, isConstantOnly } = rust(() =>
      packer ? value.editWithLayout(edit, packer.core) : value.edit(edit),
    );
    const setup = this.cachedSetupOf(array);
    if (this.outcomeCount++ % MAX_OUTCOMES === 0) this.outcomes.clear();
    const outcome = {
      setup,
      slot,
      packsFor,
      label,
      isConstantOnly,
      form,
      packer,
      ofBuffer: lasting(ofBuffer),
      given: lasting(given),
    };
    this.outcomes.set(subject, [outcome, ...(this.outcomes.get(subject) ?? [])]);
    return outcome;
  }
}
