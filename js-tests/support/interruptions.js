// Interrupts a public call at each of its GL calls in turn: by a loss of the context, or by a throw from its wrapper.
import { ok, same } from "./assert.js";
import { lossOf } from "./gl.js";

const THROWN = new Error("from the wrapper");

const BINDINGS = ["COPY_WRITE_BUFFER", "COPY_READ_BUFFER", "ARRAY_BUFFER", "PIXEL_UNPACK_BUFFER"];

/** A wrapper that counts the objects which it has handed out, and that runs `fault` in place of one call. */
function faulty(gl) {
  const state = { callsLeft: 0, fault: undefined, objects: new Set(), faultyCall: undefined };
  function call(name, args) {
    const run = () => {
      if (/^delete(Buffer|Texture|VertexArray)$/.test(name)) state.objects.delete(args[0]);
      return gl[name](...args);
    };
    const isFaulty = --state.callsLeft === 0;
    if (isFaulty) state.faultyCall = name;
    const result = isFaulty ? state.fault(run) : run();
    if (/^create(Buffer|Texture|VertexArray)$/.test(name)) state.objects.add(result);
    return result;
  }
  state.wrapped = new Proxy(gl, {
    get: (_, name) => (typeof gl[name] === "function" ? (...args) => call(name, args) : gl[name]),
  });
  return state;
}

/** Runs `act` with the fault at its n-th GL call. */
function interrupt(state, n, fault, act) {
  Object.assign(state, { callsLeft: n, fault, faultyCall: undefined });
  try {
    act();
    return false;
  } catch (thrown) {
    if (thrown !== THROWN)
      throw new Error(`at call ${n}, ${state.faultyCall}: ${thrown}\n${thrown.stack}`, { cause: thrown });
    return true;
  } finally {
    state.callsLeft = 0;
  }
}

/** Sets state that a call must leave alone, and returns a check of that. */
function guardBindings(gl) {
  const buffers = BINDINGS.map(() => gl.createBuffer());
  BINDINGS.forEach((target, at) => gl.bindBuffer(gl[target], buffers[at]));
  gl.activeTexture(gl.TEXTURE2);
  gl.bindTexture(gl.TEXTURE_2D, null);
  gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
  return (where) => {
    BINDINGS.forEach((target, at) =>
      ok(gl.getParameter(gl[`${target}_BINDING`]) === buffers[at], `${where}: ${target} stays`),
    );
    const names = ["ACTIVE_TEXTURE", "TEXTURE_BINDING_2D", "UNPACK_FLIP_Y_WEBGL", "VERTEX_ARRAY_BINDING"];
    same(
      names.map((name) => gl.getParameter(gl[name])),
      [gl.TEXTURE2, null, true, null],
      where,
    );
  };
}

/**
 * A scene is `{ link(gl), build(wrapped, linked) }`. `build` returns `{ picture(), relink(linked), delete() }`, with
 * whatever `act` needs. `random` decides whether the wrapper throws before or after its call.
 */
export function throwAtEachCall(gl, scene, act, random) {
  const [state, linked] = [faulty(gl), scene.link(gl)];
  const [before, after] = picturesAround(state, scene, linked, act);
  for (let n = 1; ; n++) {
    const world = scene.build(state.wrapped, linked);
    const checkBindings = guardBindings(gl);
    const fault = (run) => {
      if (random() < 0.5) run();
      throw THROWN;
    };
    const hasFailed = interrupt(state, n, fault, () => act(world));
    const where = `a throw at call ${n}, ${state.faultyCall}`;
    checkBindings(where);
    if (hasFailed) {
      same(world.picture(), before, `${where}: nothing has changed`);
      act(world);
    }
    same(world.picture(), after, where);
    world.delete();
    same([state.objects.size, gl.getError()], [0, gl.NO_ERROR], `${where}: objects left, and the GL error`);
    if (!state.faultyCall) return;
  }
}

function picturesAround(state, scene, linked, act) {
  return [() => {}, act].map((step) => {
    const world = scene.build(state.wrapped, linked);
    step(world);
    const picture = world.picture();
    world.delete();
    return picture;
  });
}

/** As `throwAtEachCall`. The call must succeed, and its effect must show after the restore. */
export async function loseAtEachCall(gl, scene, act) {
  const [state, { lose, restore }] = [faulty(gl), lossOf(gl)];
  let linked = scene.link(gl);
  const [, after] = picturesAround(state, scene, linked, act);
  for (let n = 1; ; n++) {
    const world = scene.build(state.wrapped, linked);
    let loss;
    const fault = (run) => {
      loss = lose();
      return run();
    };
    interrupt(state, n, fault, () => act(world));
    if (!loss) return world.delete();
    await loss;
    await restore();
    gl.getError();
    linked = scene.link(gl);
    world.relink(linked);
    same(world.picture(), after, `a loss at call ${n}, ${state.faultyCall}`);
    world.delete();
    same(gl.getError(), gl.NO_ERROR, `a loss at call ${n}, ${state.faultyCall}`);
  }
}
