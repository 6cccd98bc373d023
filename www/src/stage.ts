// A canvas with its frame loop, its describe() table and its context-loss button.
import type { AttributeDescription } from "vertexpack";
import { element, find, onPress, pause } from "./dom.ts";
import { link, type Shaders } from "./shaders.ts";

export interface Scene {
  /** An array, or a pool, which has no table. */
  mesh: { describe?(): AttributeDescription[]; setProgram(program: WebGLProgram): unknown };
  /** The stage has cleared the canvas and made the program current. */
  draw(seconds: number, program: WebGLProgram): void;
}

const COLUMNS = [
  "location",
  "name",
  "shaderType",
  "source",
  "format",
  "stride",
  "offset",
  "divisor",
  "count",
  "value",
] as const;

function tableRow(description: AttributeDescription): HTMLElement {
  const cell = (value: unknown): string =>
    Array.isArray(value) ? value.map((part) => +part.toFixed(2)).join(" ") : String(value ?? "");
  return element("tr", {}, ...COLUMNS.map((column) => element("td", {}, cell(description[column]))));
}

export function contextOf(canvas: HTMLCanvasElement): WebGL2RenderingContext {
  const gl = canvas.getContext("webgl2");
  if (!gl) throw new Error("The scenes need WebGL2, which this browser lacks or has turned off.");
  return gl;
}

export class Stage<S extends Scene> {
  readonly scene: S;
  readonly canvas: HTMLCanvasElement;
  program: WebGLProgram;
  private readonly gl: WebGL2RenderingContext;
  private shaders: Shaders;
  private seconds = 0;
  private lastFrame = 0;
  private isPaused = matchMedia("(prefers-reduced-motion: reduce)").matches;
  private isVisible = false;
  private isRequested = false;

  constructor(
    private readonly root: HTMLElement,
    shaders: Shaders | ((gl: WebGL2RenderingContext) => Shaders),
    createScene: (gl: WebGL2RenderingContext, program: WebGLProgram) => S,
  ) {
    root.append(find<HTMLTemplateElement>("#stage").content.cloneNode(true));
    const canvas = (this.canvas = find("canvas", root));
    const gl = contextOf(canvas);
    canvas.ariaLabel = root.dataset.label ?? "";
    this.gl = gl;
    this.shaders = typeof shaders === "function" ? shaders(gl) : shaders;
    this.program = link(gl, this.shaders);
    this.scene = createScene(gl, this.program);
    find(".table", root).hidden = !this.scene.mesh.describe;

    find("thead", root).append(element("tr", {}, ...COLUMNS.map((name) => element("th", { scope: "col" }, name))));
    this.offerPause();
    this.offerContextLoss();
    new ResizeObserver(() => this.requestFrame()).observe(canvas);
    new IntersectionObserver((entries) => {
      this.isVisible = entries[entries.length - 1].isIntersecting;
      this.requestFrame();
    }).observe(canvas);
    this.refresh();
  }

  /** Call it after changing the scene. */
  refresh(): void {
    find("tbody", this.root).replaceChildren(...(this.scene.mesh.describe?.() ?? []).map(tableRow));
    this.requestFrame();
  }

  /** Replaces `program`, which the scene must then be given. */
  setShaders(shaders: Shaders): void {
    if (shaders.vertex === this.shaders.vertex && shaders.fragment === this.shaders.fragment) return;
    const next = link(this.gl, shaders);
    this.gl.deleteProgram(this.program);
    this.program = next;
    this.shaders = shaders;
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    find(".pause", this.root).textContent = isPaused ? "Play" : "Pause";
    this.requestFrame();
  }

  private offerPause(): void {
    this.setPaused(this.isPaused);
    find(".pause", this.root).addEventListener("click", () => this.setPaused(!this.isPaused));
  }

  private offerContextLoss(): void {
    const status = find(".status", this.root);
    const extension = this.gl.getExtension("WEBGL_lose_context");
    this.canvas.addEventListener("webglcontextlost", (event) => {
      event.preventDefault();
      status.textContent = "The context is lost, and every buffer with it.";
    });
    this.canvas.addEventListener("webglcontextrestored", () => {
      // This is all that a restore takes: buffers, indices and constants return by themselves.
      this.program = link(this.gl, this.shaders);
      this.scene.mesh.setProgram(this.program);
      status.textContent = "";
      this.refresh();
    });
    onPress(find(".lose", this.root), async () => {
      extension?.loseContext();
      do await pause(900);
      while (extension && !status.textContent);
      extension?.restoreContext();
    });
  }

  requestFrame(): void {
    if (this.isRequested || !this.isVisible) return;
    this.isRequested = true;
    requestAnimationFrame((now) => {
      this.isRequested = false;
      if (!this.isPaused) this.seconds += Math.min((now - this.lastFrame) / 1000, 0.1);
      this.lastFrame = now;
      if (!this.gl.isContextLost()) this.render();
      if (!this.isPaused) this.requestFrame();
    });
  }

  private render(): void {
    const { gl, canvas, program, seconds } = this;
    const width = Math.round(canvas.clientWidth * Math.min(devicePixelRatio, 2));
    const height = Math.round(width * 0.75);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.enable(gl.DEPTH_TEST);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.useProgram(program);
    gl.uniform1f(gl.getUniformLocation(program, "seconds"), seconds);
    gl.uniform1f(gl.getUniformLocation(program, "aspect"), width / height);
    this.scene.draw(seconds, program);
  }
}
