// The explorer's controls. Each change is one run, and what is shown always belongs to the last run that worked.
import type { File, Input } from "vertexpack-convert";
import { find, messageOf } from "../dom.ts";
import { shadersAround } from "../scenes/model-shaders.ts";
import { createScene, type ModelScene } from "../scenes/model.ts";
import { Stage } from "../stage.ts";
import { choiceOf, type Settings } from "./choices.ts";
import { showPickers } from "./column-pickers.ts";
import { renameOf, withColumn } from "./columns.ts";
import { blankCellIn, datasetOf, type Reading } from "./dataset.ts";
import { showFigures } from "./figures.ts";
import { downloadZip, onFiles } from "./files.ts";
import { bunnyInputs, inputsOf } from "./inputs.ts";
import { mayBePoints, whyNothingIsDrawn } from "./notes.ts";
import { offerOrbit, START } from "./orbit.ts";
import { errorShares, hasZUp, pictureOf } from "./picture.ts";
import { inFileOrder, run, type Run } from "./run.ts";
import { formatRow, offerTabs, type FormatRow } from "./views.ts";

const input = (id: string): HTMLInputElement => find<HTMLInputElement>(`#${id}`);

function showProblem(text: string, offersFill = false): void {
  find("#filling").hidden = !offersFill;
  find("#problem").textContent = text;
  find("#alert").hidden = text === "";
}

class Explorer {
  private readonly stage: Stage<ModelScene>;
  private shown: Run | undefined;
  private rows: FormatRow[] = [];
  /** Runs wait for each other, so that a slow file cannot overtake a later change. */
  private queue: Promise<void> = Promise.resolve();
  private readonly bunny = bunnyInputs();
  /** The last files that were opened, or that waited for a fill. */
  private latest: Reading | undefined;

  constructor(section: HTMLElement) {
    const stage = (this.stage = new Stage(find(".stage", section), shadersAround(), createScene));
    offerOrbit(stage.canvas, stage.scene.orbit, () => stage.setPaused(true));
    find(".view", section).append(find("#legend"), find("#nothing"));
    offerTabs(find('[role="tablist"]', section));
    onFiles(section, (files) => this.open(() => inputsOf(files)));

    const on = (id: string, type: string, act: () => void): void => find(`#${id}`).addEventListener(type, act);
    on("bound", "input", () => this.change({ power: input("bound").valueAsNumber, choices: new Map() }));
    on("bit-row", "change", () => this.change({ isBitRow: input("bit-row").checked, choices: new Map() }));
    on("webgpu", "change", () => this.change({ isForWebGpu: input("webgpu").checked, choices: new Map() }));
    on("smallest", "change", () => this.reread({ isSmallest: input("smallest").checked }));
    on("fill", "click", () =>
      this.enqueue(() => this.start({ ...this.latest!, fill: input("fill-value").valueAsNumber || 0 })),
    );
    on("fit-webgpu", "click", () => this.fitForWebGpu());
    for (const id of ["errors", "z-up", "points"])
      on(id, "change", () => this.enqueue(() => this.shown && this.draw(this.shown)));
    on("reset", "click", () => {
      this.open(() => this.bunny);
      input("bound").focus();
    });
    on("download", "click", () => this.download());
    on("dismiss", "click", () => showProblem(""));
    this.open(() => this.bunny);
  }

  private enqueue(work: () => Promise<void> | void): void {
    this.queue = this.queue.then(work).catch(async (thrown: unknown) => {
      // The controls go back to what the picture uses.
      if (this.shown) await this.show(this.shown);
      const blank = this.latest?.fill === undefined && blankCellIn(thrown);
      showProblem(blank ? `${this.latest!.inputs[0].name}: ${blank.place}.` : messageOf(thrown), !!blank);
    });
  }

  private open(read: () => Promise<Input[]>): void {
    this.enqueue(async () => this.start({ inputs: await read(), isSmallest: input("smallest").checked }));
  }

  private async start(reading: Reading): Promise<void> {
    this.latest = reading;
    const dataset = await datasetOf(reading);
    const isBitRow = this.shown?.settings.isBitRow ?? input("bit-row").checked;
    const first = await run(dataset, {
      power: input("bound").valueAsNumber,
      isBitRow,
      isForWebGpu: false,
      choices: new Map(),
    });
    input("z-up").checked = hasZUp(dataset, pictureOf(dataset, first));
    // Rows that need new names come from a list of points more often than from a mesh.
    input("points").checked = mayBePoints(first) && renameOf(dataset.columns) !== undefined;
    Object.assign(this.stage.scene.orbit, START);
    await this.show(first);
    find("#reset").hidden = dataset.inputs === (await this.bunny);
  }

  private reread(changes: Partial<Reading>): void {
    this.enqueue(async () => {
      const { dataset, settings } = this.shown!;
      await this.show(await run(await datasetOf({ ...dataset, ...changes }), { ...settings, choices: new Map() }));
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
      await this.show(await run(dataset, wanted).catch(() => run(dataset, { ...wanted, isBitRow: true })));
      find("#wgsl-tab").focus({ preventScroll: true });
    });
  }

  private download(): void {
    this.enqueue(async () => {
      const { dataset, files } = this.shown!;
      // The command needs its input, and nobody has the bunny's.
      const inputs = dataset.inputs === (await this.bunny) ? dataset.inputs : [];
      downloadZip(`${dataset.title}.packed.zip`, [...files, ...inputs.map(({ name, bytes }): File => [name, bytes])]);
    });
  }

  private async draw(done: Run): Promise<void> {
    const { stage } = this;
    const showsErrors = input("errors").checked;
    const packed = showsErrors ? await inFileOrder(done) : done;
    const picture = pictureOf(done.dataset, packed);
    const shares = showsErrors ? errorShares(done.dataset, packed, picture) : undefined;
    stage.setShaders(shadersAround(picture.layout));
    stage.scene.show(stage.program, picture, {
      isZUp: input("z-up").checked,
      isPoints: input("points").checked,
      errorShares: shares,
    });
    stage.refresh();
    find("#legend").hidden = !shares;
    find("#nothing").textContent = picture.box ? "" : whyNothingIsDrawn(done);
  }

  private async show(done: Run): Promise<void> {
    const { dataset, settings, converted } = done;
    await this.draw(done);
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
    input("bit-row").checked = settings.isBitRow || dataset.isSmallest;
    input("bit-row").disabled = dataset.isSmallest;
    input("smallest").checked = dataset.isSmallest;
    input("webgpu").checked = settings.isForWebGpu;
    showPickers(find("#columns"), dataset.columns, (...pick) =>
      this.reread({ columns: withColumn(dataset.columns, ...pick) }),
    );
    showFigures(done);
    showProblem("");
    this.shown = done;
  }
}

export const startExplorer = (section: HTMLElement): void => void new Explorer(section);
