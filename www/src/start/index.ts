// The opening section: it draws the visitor's text, or shows why not.
import { VertexArray, VertexError } from "vertexpack";
import { showCode } from "../code.ts";
import { find, messageOf } from "../dom.ts";
import { link } from "../shaders.ts";
import { contextOf } from "../stage.ts";
import { bytesTable } from "./bytes.ts";
import { FIRST_TEXT, pageFor, readProps, SHADERS } from "./example.ts";

export function startFirstDrawing(section: HTMLElement): void {
  const text = find<HTMLTextAreaElement>("#start-text");
  const canvas = Object.assign(find<HTMLCanvasElement>("canvas", section), { width: 800, height: 600 });
  const gl = contextOf(canvas);
  let program = link(gl, SHADERS);

  function draw(props: object): void {
    const mesh = new VertexArray(gl, { ...props, program });
    try {
      // An empty draw would leave the last picture.
      gl.clear(gl.COLOR_BUFFER_BIT);
      mesh.draw();
      find("#start-bytes").replaceChildren(...bytesTable(mesh.vertices));
      showCode(find("#start-page"), pageFor(props));
    } finally {
      mesh.delete();
    }
  }

  /** After a mistake, the last bytes and their page stay. */
  function update(): void {
    let problem = "";
    try {
      draw(readProps(text.value));
    } catch (thrown) {
      problem = (thrown instanceof VertexError ? `${thrown.code}: ` : "") + messageOf(thrown);
    }
    find("#start-problem").textContent = problem;
    text.ariaInvalid = String(problem !== "");
  }

  canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
  canvas.addEventListener("webglcontextrestored", () => {
    program = link(gl, SHADERS);
    update();
  });
  text.addEventListener("input", update);
  text.value = FIRST_TEXT;
  update();
}
