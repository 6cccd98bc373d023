import { regionsOf, showCode } from "./code.ts";
import { find, messageOf } from "./dom.ts";
import { startExplorer } from "./explorer/index.ts";
import raceSource from "./race/contenders.ts?raw";
import { offerRace } from "./race/index.ts";
import blocksSource from "./scenes/blocks.ts?raw";
import * as instances from "./scenes/instances.ts";
import instancesSource from "./scenes/instances.ts?raw";
import modelSource from "./scenes/model.ts?raw";
import propsSource from "./scenes/props.ts?raw";
import * as skinning from "./scenes/skinning.ts";
import skinningSource from "./scenes/skinning.ts?raw";
import { withCamera } from "./shaders.ts";
import { Stage } from "./stage.ts";
import { startFirstDrawing } from "./start/index.ts";
import { startWorld } from "./world/index.ts";

function startInstances(): void {
  const stage = new Stage(find("#instances .stage"), withCamera(instances.SHADER), instances.createScene);
  const count = find<HTMLInputElement>("#count");
  const ownColors = find<HTMLInputElement>("#own-colors");
  const apply = (): void => {
    stage.scene.setCount(count.valueAsNumber);
    stage.scene.useOwnColors(ownColors.checked);
    find("#count-text").textContent = count.valueAsNumber.toLocaleString("en");
    stage.refresh();
  };
  for (const control of [count, ownColors]) control.addEventListener("input", apply);
  apply();
}

const sources = {
  explorer: modelSource,
  skinning: skinningSource,
  instances: instancesSource,
  world: blocksSource + propsSource,
  race: raceSource,
};
for (const [id, source] of Object.entries(sources)) showCode(find(`#${id} .source`), regionsOf(source));
offerRace();

try {
  startFirstDrawing(find("#start"));
  startExplorer(find("#explorer"));
  new Stage(find("#skinning .stage"), withCamera(skinning.SHADER), skinning.createScene);
  startInstances();
  startWorld(find("#world"));
} catch (thrown) {
  find("#unsupported").textContent = messageOf(thrown);
  for (const part of document.querySelectorAll<HTMLElement>("section:not(#race), nav")) part.hidden = true;
}
