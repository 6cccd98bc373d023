// The recipe "An animated model", against three.js drawing the untouched file.
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { ok } from "../support/assert.js";

// The manual's gl.js, which loads after this, finds the same context.
const ours = document.body.appendChild(document.createElement("canvas")).getContext("webgl2");

function litPixels(gl) {
  const pixels = new Uint8Array(gl.canvas.width * gl.canvas.height * 4);
  gl.readPixels(0, 0, gl.canvas.width, gl.canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return Array.from(new Uint32Array(pixels.buffer), (pixel) => (pixel & 0xff) > 128);
}

const differences = (some, others) => some.filter((isLit, at) => isLit !== others[at]).length;

export async function compare(loadAnimated, stem) {
  const draw = await loadAnimated(stem);
  const { scene, animations } = await new GLTFLoader().loadAsync(`${stem}.glb`);
  scene.traverse((node) => (node.material &&= new THREE.MeshBasicMaterial({ side: THREE.DoubleSide })));
  const { center, radius } = new THREE.Box3().setFromObject(scene).getBoundingSphere(new THREE.Sphere());
  const camera = new THREE.OrthographicCamera(-radius, radius, radius, -radius, 0, radius * 8);
  camera.position.set(2, 0, 1).multiplyScalar(radius).add(center);
  camera.lookAt(center);
  const renderer = new THREE.WebGLRenderer({ antialias: true });
  const mixer = new THREE.AnimationMixer(scene);
  mixer.clipAction(animations[0]).play();
  const [early, late] = [0, 0.9].map((seconds) => {
    mixer.setTime(seconds);
    renderer.render(scene, camera);
    const wanted = litPixels(renderer.getContext());
    ours.clear(ours.COLOR_BUFFER_BIT);
    draw(seconds, camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse).elements);
    return { wanted, wrong: differences(litPixels(ours), wanted) };
  });
  const moved = differences(early.wanted, late.wanted);
  ok(
    Math.max(early.wrong, late.wrong) < moved / 5,
    `${early.wrong} and ${late.wrong} pixels are wrong, and ${moved} move`,
  );
}
