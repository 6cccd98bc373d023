// The recipe "Packed bytes in three.js", on a lit and textured mesh, against the original.
import * as THREE from "three";
import { ok, same } from "../support/assert.js";

const SIDE = 128;

function render(mesh) {
  const renderer = new THREE.WebGLRenderer({ antialias: false });
  renderer.setSize(SIDE, SIDE);
  const [gl, scene, light] = [renderer.getContext(), new THREE.Scene(), new THREE.DirectionalLight("white", 3)];
  light.position.set(1, 1, 1);
  const [bufferData, pixels] = [gl.bufferData.bind(gl), new Uint8Array(SIDE * SIDE * 4)];
  let uploaded = 0;
  gl.bufferData = (target, data, usage) => {
    if (target === gl.ARRAY_BUFFER) uploaded += data.byteLength;
    bufferData(target, data, usage);
  };
  renderer.render(scene.add(mesh, light), new THREE.OrthographicCamera(-4, 4, 4, -4, -4, 4));
  gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return { pixels, uploaded };
}

export function compare(shrink, revision) {
  same(THREE.REVISION, revision);
  const map = new THREE.DataTexture(
    Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255),
    2,
    2,
  );
  Object.assign(map, { magFilter: THREE.LinearFilter, needsUpdate: true });
  const [torus, material] = [new THREE.TorusGeometry(3, 0.8, 24, 64), new THREE.MeshStandardMaterial({ map })];
  const [original, packed] = [render(new THREE.Mesh(torus, material)), render(shrink(torus, material))];
  const differing = packed.pixels.filter((byte, at) => Math.abs(byte - original.pixels[at]) > 6).length;
  ok(new Set(original.pixels).size > 150, "the original is lit and textured");
  ok(differing < SIDE * SIDE * 0.02, `${differing} bytes of the pictures differ`);
  same(
    [original.uploaded, packed.uploaded],
    [32, 16].map((bytes) => bytes * torus.attributes.position.count),
  );
}
