// A small skinned model, whose upper half bends.
import { documentOf, glbOf } from "../support/model-files.js";

export function walkerGlb() {
  const POSITION = Array.from({ length: 202 }, (_, at) => [at % 2 ? 0.6 : -0.6, (at >> 1) / 55 - 0.9, 0]);
  const WEIGHTS_0 = POSITION.map((_, at) => [1 - (at >> 1) / 100, (at >> 1) / 100, 0, 0]);
  const indices = Array.from({ length: 100 }, (_, row) => [0, 1, 2, 2, 1, 3].map((own) => own + row * 2)).flat();
  const document = documentOf([
    { primitives: [{ POSITION, WEIGHTS_0, JOINTS_0: POSITION.map(() => [0, 1, 0, 0]), indices }] },
  ]);
  const root = document.getRoot();
  const accessor = (type, numbers) =>
    document.createAccessor("", root.listBuffers()[0]).setType(type).setArray(Float32Array.from(numbers));
  const chest = document.createNode("chest");
  const hip = document.createNode("hip").addChild(chest);
  root.listScenes()[0].addChild(hip);
  root.listNodes()[0].setSkin(document.createSkin().addJoint(hip).addJoint(chest));
  const sampler = document.createAnimationSampler();
  sampler.setInput(accessor("SCALAR", [0, 1])).setOutput(accessor("VEC4", [0, 0, 0, 1, 0, 0, 0.6, 0.8]));
  const channel = document.createAnimationChannel().setSampler(sampler).setTargetNode(chest).setTargetPath("rotation");
  document.createAnimation().addSampler(sampler).addChannel(channel);
  return glbOf(document);
}
