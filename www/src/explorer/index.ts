// The explorer's controls. Each change is one run, and what is shown always belongs to the last run that worked.
import type { File } from "vertexpack-convert";
import { find, messageOf } from "../dom.ts";
import { shadersAround } from "../scenes/model-shaders.ts";
import { createScene, type ModelScene } from "../scenes/model.ts";
import { Stage } from "../stage.ts";
import { choiceOf, type Settings } from "./choices.ts";
import { bunnyDataset, fileDataset, type Dataset } from "./dataset.ts";
import { showFigures } from "./figures.ts";
import { downloadZip, onFiles } from "./files.ts";
import { offerOrbit, START } from "./orbit.ts";
import { errorShares, hasZUp, pictureOf } from "./picture.ts";
import { run, type Run } from "./run.ts";
import { formatRow, offerTabs, type FormatRow } from "./views.ts";

const input = (id: string): HTMLInputElement => find<HTMLInputElement>(`#${id}`);

function showProblem(text: string): void {
  find("#problem").textContent = text;
  find("#alert").hidden = text === "";
}

class Explorer {
  private readonly stage: Stage<ModelScene>;
  private shown: Run | undefined;
  private rows: FormatRow[] = [];
  /** Runs wait for each other, so that a slow file cannot overtake a later change. */
  private queue: Promise<void> = Promise.resolve();
  private readonly bunny = bunnyDataset();

  constructor(section: HTMLElement) {
    const stage = (this.stage = new Stage(find(".stage", section), shadersAround(), createScene));
    offerOrbit(stage.canvas, stage.scene.orbit, () => stage.setPaused(true));
    find(".view", section).append(find("#legend"));
    offerTabs(find('[role="tablist"]', section));
    onFiles(section, (files) => this.open(() => fileDataset(files)));

    const on = (id: string, type: string, act: () => void): void => find(`#${id}`).addEventListener(type, act);
    on("bound", "input", () => this.change({ power: input("bound").valueAsNumber, choices: new Map() }));
    on("bit-row", "change", () => this.change({ isBitRow: input("bit-row").checked, choices: new Map() }));
    on("webgpu", "change", () => this.change({ isForWebGpu: input("webgpu").checked, choices: new Map() }));
    on("fit-webgpu", "click", () => this.fitForWebGpu());
    for (const id of ["errors", "z-up", "points"])
      on(id, "change", () => this.enqueue(() => this.shown && this.draw(this.shown)));
    on("reset", "click", () => (this.open(() => this.bunny), input("bound").focus()));
    on("download", "click", () => this.download());
    on("dismiss", "click", () => showProblem(""));
    this.open(() => this.bunny);
  }

  private enqueue(work: () => Promise<void> | void): void {
    this.queue = this.queue.then(work).catch((thrown: unknown) => {
      // The controls go back to what the picture uses.
      if (this.shown) this.show(this.shown);
      showProblem(messageOf(thrown));
    });
  }

  private open(read: () => Promise<Dataset>): void {
    this.enqueue(async () => {
      const settings = {
        power: input("bound").valueAsNumber,
        isBitRow: input("bit-row").checked,
        isForWebGpu: false,
        choices: new Map(),
      };
      const dataset = await read();
      const first = await run(dataset, settings);
      [input("z-up").checked, input("points").checked] = [hasZUp(first, pictureOf(first)), false];
      Object.assign(this.stage.scene.orbit, START);
      this.show(first);
      find("#reset").hidden = dataset === (await this.bunny);
    });
  }

  private change(changes: Partial<Settings>): void {
    this.enqueue(
      async () => this.shown && this.show(await run(this.shown.dataset, { ...this.shown.settings, ...changes })),
    );
  }

  /** Where there are more attributes than WebGPU has room for, that takes a bit row. */
  private fitForWebGpu(): void {
    this.enqueue(async () => {
      const { dataset, settings } = this.shown!;
      const wanted = { ...settings, isForWebGpu: true, choices: new Map() };
      this.show(await run(dataset, wanted).catch(() => run(dataset, { ...wanted, isBitRow: true })));
      find("#wgsl-tab").focus({ preventScroll: true });
    });
  }

  private download(): void {
    this.enqueue(async () => {
      const { dataset, files } = this.shown!;
      // The command needs its input, and nobody has the bunny's.
      const inputs = dataset === (await this.bunny) ? dataset.inputs : [];
      downloadZip(`${dataset.title}.packed.zip`, [...files, ...inputs.map(({ name, bytes }): File => [name, bytes])]);
    });
  }

  private draw(done: Run): void {
    const { stage } = this;
    const picture = pictureOf(done);
    const shares = input("errors").checked ? errorShares(done, picture) : undefined;
    stage.setShaders(shadersAround(picture.layout));
    stage.scene.show(stage.program, picture, {
      isZUp: input("z-up").checked,
      isPoints: input("points").checked,
      errorShares: shares,
    });
    stage.refresh();
    find("#legend").hidden = !shares;
  }

  private show(done: Run): void {
    const { dataset, settings, converted } = done;
    this.draw(done);
    if (dataset !== this.shown?.dataset) {
      const choose = (name: string, choice: string): void =>
        this.change({ choices: new Map(this.shown?.settings.choices).set(name, choice) });
      this.rows = dataset.attributes.map((attribute, index) =>
        formatRow(attribute, index, (choice) => choose(attribute.name, choice)),
      );
      find("#formats").replaceChildren(...this.rows.map(({ root }) => root));
    }
    converted.layout
      .toJSON()
      .attributes.forEach((attribute, index) =>
        this.rows[index].show(choiceOf(attribute), converted.errors[attribute.name]),
      );
    input("bound").valueAsNumber = settings.power;
    [input("bit-row").checked, input("webgpu").checked] = [settings.isBitRow, settings.isForWebGpu];
    showFigures(done);
    showProblem("");
    this.shown = done;
  }
}

export const startExplorer = (section: HTMLElement): void => void new Explorer(section);
