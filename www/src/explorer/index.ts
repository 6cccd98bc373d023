// The explorer's controls. What is shown always belongs to the last run that worked.
import { Layout } from "vertexpack";
import type { File as Written } from "vertexpack-convert";
import { find, messageOf } from "../dom.ts";
import { makeBunny } from "../geometry.ts";
import { shadersAround } from "../scenes/model-shaders.ts";
import { createScene, type ModelScene } from "../scenes/model.ts";
import { Stage } from "../stage.ts";
import { choiceOf, inlineBoundOf } from "./choices.ts";
import { showPickers } from "./column-pickers.ts";
import { withColumn } from "./columns.ts";
import { showFigures } from "./figures.ts";
import { downloadZip, onFiles } from "./files.ts";
import { whyNothingIsDrawn } from "./notes.ts";
import { offerOrbit, START } from "./orbit.ts";
import { hasZUp } from "./picture.ts";
import { hideRefusal, showRefusal } from "./refusal.ts";
import type { Refusal, Run } from "./run.ts";
import { runWithoutFreezing } from "./runner.ts";
import type { Request, Settings } from "./settings.ts";
import { formatRow, offerTabs, type FormatRow } from "./views.ts";

const input = (id: string): HTMLInputElement => find<HTMLInputElement>(`#${id}`);

/** The setting behind each checkbox. */
const TOGGLES = {
  "bit-row": "isBitRow",
  webgpu: "isForWebGpu",
  smallest: "isSmallest",
  errors: "showsErrors",
} as const;

function bunnyFile(): File {
  const { vertices, cells } = makeBunny();
  const columns = {
    position: vertices.map(({ position }) => position),
    normal: vertices.map(({ normal }) => normal),
    cells,
  };
  return new File([JSON.stringify(columns)], "bunny.json");
}

class Explorer {
  private readonly stage: Stage<ModelScene>;
  private readonly bunny = bunnyFile();
  private shown: { request: Request; run: Run } | undefined;
  /** What the controls say. While a run goes on, only the last change waits for its turn. */
  private wanted: Request;
  private rows: FormatRow[] = [];
  private opened = 0;

  constructor(private readonly section: HTMLElement) {
    const stage = (this.stage = new Stage(find(".stage", section), shadersAround(), createScene));
    offerOrbit(stage.canvas, stage.scene.orbit, () => stage.setPaused(true));
    find(".view", section).append(find("#legend"), find("#nothing"), find("#working"));
    offerTabs(find('[role="tablist"]', section));
    onFiles(section, (files) => this.open(files));

    const on = (id: string, type: string, act: () => void): void => find(`#${id}`).addEventListener(type, act);
    on("bound", "input", () => this.change({ power: input("bound").valueAsNumber, formats: new Map() }));
    for (const [id, key] of Object.entries(TOGGLES))
      on(id, "change", () =>
        this.change({ [key]: input(id).checked, ...(id === "errors" ? {} : { formats: new Map() }) }),
      );
    on("mode", "change", () => this.change({ mode: input("mode").value }));
    on("fit-webgpu", "click", () => {
      this.change({ isForWebGpu: true, formats: new Map() });
      find("#wgsl-tab").focus({ preventScroll: true });
    });
    for (const id of ["z-up", "points"]) on(id, "change", () => this.shown && this.draw(this.shown.run));
    on("reset", "click", () => {
      this.open([this.bunny]);
      input("bound").focus();
    });
    on("download", "click", () => void this.download());
    on("dismiss", "click", hideRefusal);
    const toggles = { isBitRow: false, isForWebGpu: false, isSmallest: false, showsErrors: false };
    this.wanted = {
      files: [],
      id: 0,
      settings: { ...toggles, power: input("bound").valueAsNumber, formats: new Map(), fit: [] },
    };
    this.open([this.bunny]);
  }

  /** The slider and the checkboxes stay, and all that was said of the last files goes. */
  private open(files: File[]): void {
    const { power, isBitRow, isForWebGpu, isSmallest, showsErrors } = this.wanted.settings;
    const settings = { power, isBitRow, isForWebGpu, isSmallest, showsErrors, formats: new Map(), fit: [] };
    void this.ask({ files, id: ++this.opened, settings });
  }

  private change(changes: Partial<Settings>, request = this.wanted): void {
    void this.ask({ ...request, settings: { ...request.settings, ...changes } });
  }

  private async ask(request: Request): Promise<void> {
    this.wanted = request;
    if (this.section.ariaBusy === "true") return;
    this.section.ariaBusy = "true";
    for (let tried; tried !== this.wanted;) {
      tried = this.wanted;
      find("#working").textContent = "Working…";
      const result = await runWithoutFreezing(tried, (step) => (find("#working").textContent = `${step}…`));
      if (tried === this.wanted) tried = this.wanted = this.take(tried, result);
    }
    find("#working").textContent = "";
    this.section.ariaBusy = "false";
  }

  /** Gives the request that the controls stand at afterwards. */
  private take(request: Request, result: Run | Refusal): Request {
    try {
      if ("dataset" in result) return this.show(request, result);
    } catch (thrown) {
      return this.take(request, { message: messageOf(thrown) });
    }
    // The controls go back to what the picture uses.
    const standing = this.shown ? this.show(this.shown.request, this.shown.run) : request;
    showRefusal(result, request, (changes) => this.change(changes, request));
    return standing;
  }

  private async download(): Promise<void> {
    const { request, run } = this.shown!;
    // The command needs its input, and nobody has the bunny's.
    const inputs: Written[] = request.files[0] === this.bunny ? [[this.bunny.name, await this.bunny.text()]] : [];
    downloadZip(`${run.dataset.title}.packed.zip`, [...run.files, ...inputs]);
  }

  private draw(run: Run): void {
    const { stage } = this;
    const { picture, dataset } = run;
    stage.setShaders(shadersAround(Layout.fromJSON(picture.layout)));
    stage.scene.show(stage.program, picture, {
      isZUp: input("z-up").checked,
      isPoints: input("points").checked,
      stretch: dataset.stretch ?? [1, 1, 1],
    });
    stage.refresh();
    find("#legend").hidden = !picture.errorShares;
    find("#nothing").textContent = picture.box ? "" : whyNothingIsDrawn(run);
  }

  private showFormats({ dataset: { attributes }, layout, errors }: Run): void {
    if (JSON.stringify(attributes) !== JSON.stringify(this.shown?.run.dataset.attributes)) {
      const choose = (name: string, bound: string): void =>
        this.change({ formats: new Map(this.wanted.settings.formats).set(name, bound) });
      this.rows = attributes.map((attribute, index) =>
        formatRow(attribute, index, (choice) => choose(attribute.name, inlineBoundOf(attribute, choice))),
      );
      find("#formats").replaceChildren(...this.rows.map(({ root }) => root));
    }
    const stored = Layout.fromJSON(layout).toJSON().attributes;
    attributes.forEach(({ name }, index) => this.rows[index].show(choiceOf(stored[index]), errors.get(name)!));
  }

  private show(given: Request, run: Run): Request {
    const { dataset, settings } = run;
    const request = { ...given, settings: { ...given.settings, columns: dataset.columns } };
    if (request.id !== this.shown?.request.id) {
      input("z-up").checked = hasZUp(dataset, run.picture);
      Object.assign(this.stage.scene.orbit, START);
      find("#reset").hidden = request.files[0] === this.bunny;
    }
    this.draw(run);
    this.showFormats(run);
    input("bound").valueAsNumber = settings.power;
    for (const [id, key] of Object.entries(TOGGLES)) input(id).checked = settings[key];
    input("bit-row").checked ||= settings.isSmallest;
    input("bit-row").disabled = input("bit-row").checked && (settings.isSmallest || !request.settings.isBitRow);
    input("mode").value = settings.mode ?? "";
    find("#modes").hidden = !settings.mode;
    showPickers(find("#columns"), dataset.columns, (...pick) =>
      this.change({ columns: withColumn(dataset.columns, ...pick), formats: new Map() }),
    );
    showFigures(run);
    hideRefusal();
    this.shown = { request, run };
    return request;
  }
}

export const startExplorer = (section: HTMLElement): void => void new Explorer(section);
