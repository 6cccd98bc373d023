// Turns and zooms a camera by mouse, touch and keys.

export interface Orbit {
  /** In radians. */
  yaw: number;
  pitch: number;
  zoom: number;
}

export const START: Orbit = { yaw: 0.35, pitch: 0.25, zoom: 1 };

const STEP = 0.15;
const KEYS: Record<string, [yaw: number, pitch: number, zoom: number] | undefined> = {
  ArrowLeft: [-STEP, 0, 1],
  ArrowRight: [STEP, 0, 1],
  ArrowUp: [0, -STEP, 1],
  ArrowDown: [0, STEP, 1],
  "+": [0, 0, 1.25],
  "=": [0, 0, 1.25],
  "-": [0, 0, 0.8],
};

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

export function offerOrbit(canvas: HTMLCanvasElement, orbit: Orbit, onChange: () => void): void {
  function move(yaw: number, pitch: number, zoom: number): void {
    orbit.yaw += yaw;
    orbit.pitch = clamp(orbit.pitch + pitch, -Math.PI / 2, Math.PI / 2);
    orbit.zoom = clamp(orbit.zoom * zoom, 0.25, 200);
    onChange();
  }

  const pointers = new Map<number, PointerEvent>();
  const apart = (a: PointerEvent, b: PointerEvent): number =>
    Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;
  canvas.addEventListener("pointerdown", (event) => pointers.set(event.pointerId, event));
  // On the window, so that a drag goes on outside the picture.
  addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    pointers.set(event.pointerId, event);
    const [other, turn] = [[...pointers.values()].find((pointer) => pointer !== event), 5 / canvas.clientWidth];
    if (other) move(0, 0, apart(event, other) / apart(last, other));
    else move((event.clientX - last.clientX) * turn, (event.clientY - last.clientY) * turn, 1);
  });
  for (const type of ["pointerup", "pointercancel"] as const)
    addEventListener(type, (event) => pointers.delete(event.pointerId));

  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    move(0, 0, Math.exp(-clamp(event.deltaY, -200, 200) / 500));
  });

  canvas.tabIndex = 0;
  canvas.addEventListener("keydown", (event) => {
    const step =
      event.key === "Home"
        ? ([START.yaw - orbit.yaw, START.pitch - orbit.pitch, 1 / orbit.zoom] as const)
        : KEYS[event.key];
    if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move(step[0], step[1], step[2]);
  });
}
