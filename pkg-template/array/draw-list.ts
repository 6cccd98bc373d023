// Draws many arrays, and leaves out the calls that would change nothing.
import type { Context } from "../gl/context.ts";
import { CURRENT_PROGRAM } from "../gl/enums.ts";
import { writeConstant } from "./constants.ts";
import { bindVao, distrustVao, failNoProgram, makeCurrent } from "./draw.ts";
import { issue } from "./issue.ts";
import { checkedCount, Request } from "./limits.ts";
import type { Model } from "./model.ts";
import { NONE, type ConstantSlot, type DrawRecord } from "./record.ts";
import { checkEpoch, refresh } from "./refresh.ts";

const request = new Request();

/** What a list knows of the context's state. */
class ListState {
  private current: unknown;
  private binds = 0;
  /** For each location, the type and the four numbers that this list last wrote. */
  private readonly types = new Int32Array(32);
  private readonly values = new Float64Array(32 * 4);

  constructor(private readonly context: Context) {
    this.start();
  }

  private start(): void {
    const { gl, shared } = this.context;
    this.current = gl.getParameter(CURRENT_PROGRAM);
    this.binds = shared.binds = (shared.binds + 1) & 0xfffffff;
    this.types.fill(0);
  }

  /** The caller's code has run. If it drew through this library, what was known is no longer so. */
  resume(): void {
    if (this.context.shared.binds !== this.binds) this.start();
  }

  /** The array's record, with its program in use. Its data is not checked yet, since `before` may supply some. */
  prepare(model: Model): DrawRecord {
    const record = model.usable().records[0];
    checkEpoch(model, record);
    if (record.program === null) return this.current === null ? failNoProgram() : record;
    if (record.program !== this.current) this.use(record.program);
    return record;
  }

  writeIfNew(slot: ConstantSlot): void {
    const { location, type, value } = slot;
    let isSame = this.types[location] === type;
    for (let at = 0; at < 4; at++) {
      isSame &&= Object.is(this.values[location * 4 + at], value[at]);
      this.values[location * 4 + at] = value[at];
    }
    this.types[location] = type;
    if (!isSame) writeConstant(this.context.gl, slot);
  }

  private use(program: WebGLProgram): void {
    makeCurrent(this.context, program);
    this.current = program;
  }
}

/** Returns how many vertices or indices to draw. */
function checkAndBind(model: Model, record: DrawRecord): number {
  const count = checkedCount(model, record, request.set(0, 0, NONE, NONE, 0, 0));
  model.buffers.checkNoFeedback();
  if (record.vao.isExposed) distrustVao(model, record);
  bindVao(model, record, 0, 0);
  if (!model.buffers.mayFeedBack()) record.allowReplay();
  return count;
}

/** The models are of one context. */
export function drawList(models: Model[], before: ((index: number) => void) | undefined): void {
  const { context } = models[0];
  const { gl, shared } = context;
  if (!context.isLive()) return;
  const [{ epoch }, state] = [shared, new ListState(context)];
  try {
    for (let index = 0; index < models.length; index++) {
      const model = models[index];
      let record = state.prepare(model);
      if (before) {
        // Indices that the callback binds would go into the previous array.
        gl.bindVertexArray(null);
        before(index);
        if (shared.epoch !== epoch) return;
        state.resume();
        record = state.prepare(model);
      }
      if (record.revision !== shared.revision) refresh(model, record);
      let count = record.safeEnd;
      if (record.canReplay(shared.revision)) gl.bindVertexArray(record.vao.handle);
      else count = checkAndBind(model, record);
      const constants = record.constants!;
      for (let at = 0; at < constants.length; at++) state.writeIfNew(constants[at]);
      issue(gl, record, model.settings.mode, 0, count, record.instances);
    }
  } finally {
    // A list around this one must not trust its constants.
    shared.binds = (shared.binds + 1) & 0xfffffff;
    gl.bindVertexArray(null);
  }
}
