// Turns, pans and zooms a camera by mouse, touch and keys.

export interface Orbit {
  /** In radians. */
  yaw: number;
  pitch: number;
  zoom: number;
  /** To the right and up, in half heights of the picture at a zoom of 1. */
  panX: number;
  panY: number;
}

export const START: Orbit = { yaw: 0.35, pitch: 0.25, zoom: 1, panX: 0, panY: 0 };

/** Pixels that an arrow key stands for. */
const KEY_DRAG = 20;
const ARROWS: Record<string, [right: number, down: number] | undefined> = {
  ArrowLeft: [-KEY_DRAG, 0],
  ArrowRight: [KEY_DRAG, 0],
  ArrowUp: [0, -KEY_DRAG],
  ArrowDown: [0, KEY_DRAG],
};
const ZOOM_KEYS: Record<string, number | undefined> = { "+": 1.25, "=": 1.25, "-": 0.8 };

const RADIANS_PER_WIDTH = 5;
const LEFT_BUTTON = 1;

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

const apart = (a: PointerEvent, b: PointerEvent): number =>
  Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;

export function offerOrbit(canvas: HTMLCanvasElement, orbit: Orbit, onChange: () => void): void {
  function turn(right: number, down: number): void {
    const radians = RADIANS_PER_WIDTH / canvas.clientWidth;
    orbit.yaw += right * radians;
    orbit.pitch = clamp(orbit.pitch + down * radians, -Math.PI / 2, Math.PI / 2);
  }

  function pan(right: number, down: number): void {
    const perPixel = 2 / canvas.clientHeight / orbit.zoom;
    orbit.panX += right * perPixel;
    orbit.panY -= down * perPixel;
  }

  /** What lies this many pixels from the middle stays in its place. */
  function zoom(factor: number, right = 0, down = 0): void {
    pan(-right, -down);
    orbit.zoom = clamp(orbit.zoom * factor, 0.25, 200);
    pan(right, down);
  }

  const pointers = new Map<number, PointerEvent>();
  canvas.addEventListener("pointerdown", (event) => pointers.set(event.pointerId, event));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  // On the window, so that a drag goes on outside the picture.
  addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    pointers.set(event.pointerId, event);
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    const right = event.clientX - last.clientX;
    const down = event.clientY - last.clientY;
    if (other) {
      zoom(apart(event, other) / apart(last, other));
      pan(right / 2, down / 2);
    } else if (event.shiftKey || event.buttons > LEFT_BUTTON) pan(right, down);
    else turn(right, down);
    onChange();
  });
  for (const type of ["pointerup", "pointercancel"] as const)
    addEventListener(type, (event) => pointers.delete(event.pointerId));

  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    const { x, y, width, height } = canvas.getBoundingClientRect();
    zoom(
      Math.exp(-clamp(event.deltaY, -200, 200) / 500),
      event.clientX - x - width / 2,
      event.clientY - y - height / 2,
    );
    onChange();
  });

  canvas.tabIndex = 0;
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const drag = ARROWS[event.key];
    const factor = ZOOM_KEYS[event.key];
    if (drag) (event.shiftKey ? pan : turn)(...drag);
    else if (factor) zoom(factor);
    else if (event.key === "Home") Object.assign(orbit, START);
    else return;
    event.preventDefault();
    onChange();
  });
}
