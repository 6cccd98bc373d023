// The controls of the block world.
import { counted, find } from "../dom.ts";
import { createScene, shaderFor, type Figures } from "../scenes/blocks.ts";
import { withCamera } from "../shaders.ts";
import { Stage } from "../stage.ts";
import { Camera } from "./camera.ts";
import { Terrain, type Place } from "./terrain.ts";

const STEPS: Partial<Record<string, Place>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const EDITS: Partial<Record<string, number>> = { Enter: 1, " ": 1, Delete: -1, Backspace: -1 };

/** A tap on a button goes further than a key, which repeats. */
const BLOCKS_A_TAP = 4;

function report({ drawn, meshes, calls, bytes, props, propBytes }: Figures): void {
  find("#drawn").textContent = `${drawn} of ${meshes} meshes in ${calls} GL calls`;
  find("#pool-bytes").textContent = `The pool has ${bytes.toLocaleString("en")} bytes on the GPU.`;
  find("#props").textContent =
    `${counted(props, "bunny", "bunnies")} in view, from a pool of ${propBytes.toLocaleString("en")} bytes.`;
}

export function startWorld(section: HTMLElement): void {
  const terrain = new Terrain();
  const camera = new Camera();
  const stage = new Stage(
    find(".stage", section),
    (gl) => withCamera(shaderFor(gl)),
    (gl, program) => createScene(gl, program, { terrain, camera, report }),
  );
  const { scene, canvas } = stage;

  function point(place: Place): void {
    scene.cursor = place;
    find("#cursor").textContent = `Column ${place.join(", ")} is ${terrain.heightAt(place)} blocks high.`;
    stage.refresh();
  }

  function edit(place: Place, blocks: number): void {
    for (const origin of terrain.raise(place, blocks)) scene.rebuild(origin);
    point(place);
  }

  /** Stops the travel, and moves the middle of the view by whole blocks. */
  function steer([stepX, stepZ]: Place, blocks: number): void {
    const [x, z] = camera.focus.map(Math.floor);
    stage.setPaused(true);
    camera.focus = [x + stepX * blocks, z + stepZ * blocks];
    point(camera.focus);
  }

  function under({ offsetX, offsetY }: MouseEvent): Place | undefined {
    return camera.pick(terrain, (offsetX / canvas.clientWidth) * 2 - 1, 1 - (offsetY / canvas.clientHeight) * 2);
  }

  Object.assign(canvas, { tabIndex: 0, role: "application" });
  canvas.addEventListener("pointermove", (event) => point(under(event) ?? scene.cursor));
  canvas.addEventListener("click", (event) => {
    const place = under(event);
    if (place) edit(place, event.shiftKey || find<HTMLInputElement>("#dig").checked ? -1 : 1);
  });
  canvas.addEventListener("keydown", (event) => {
    const step = STEPS[event.key];
    const blocks = EDITS[event.key];
    if (!step && !blocks) return;
    event.preventDefault();
    steer(step ?? [0, 0], 1);
    if (blocks) edit(camera.focus, blocks);
  });
  for (const button of section.querySelectorAll<HTMLElement>("#steering button")) {
    button.addEventListener("click", () => steer(STEPS[button.dataset.key!]!, BLOCKS_A_TAP));
  }
  point(camera.focus);
}
