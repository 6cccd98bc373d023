// The controls of the block world.
import { find } from "../dom.ts";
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

function report({ drawn, meshes, calls, bytes }: Figures): void {
  find("#drawn").textContent = `${drawn} of ${meshes} meshes in ${calls} GL calls`;
  find("#pool-bytes").textContent = `The pool has ${bytes.toLocaleString("en")} bytes on the GPU.`;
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
    if (step || blocks) event.preventDefault();
    if (blocks) edit(scene.cursor, blocks);
    if (!step) return;
    const [x, z] = (camera.isTravelling ? camera.focus : scene.cursor).map(Math.floor);
    camera.isTravelling = false;
    camera.focus = [x + step[0], z + step[1]];
    point(camera.focus);
  });
  point(camera.focus);
}
