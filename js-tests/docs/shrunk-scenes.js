// The recipe "Smaller vertices in three.js", by pixels against the untouched scene.
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { OBJLoader } from "three/addons/loaders/OBJLoader.js";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";
import { ok, same } from "../support/assert.js";

const SIDE = 128;

const renderer = new THREE.WebGLRenderer({ antialias: false });
renderer.setSize(SIDE, SIDE);
const gl = renderer.getContext();
const bufferData = gl.bufferData.bind(gl);
let uploaded = 0;
gl.bufferData = (target, data, usage) => {
  if (target === gl.ARRAY_BUFFER) uploaded += data.byteLength;
  bufferData(target, data, usage);
};

function render(object) {
  const light = new THREE.DirectionalLight("white", 3);
  light.position.set(1, 1, 1);
  const scene = new THREE.Scene().add(object, light, new THREE.AmbientLight("white", 0.3));
  scene.updateMatrixWorld();
  const { center, radius } = new THREE.Box3().setFromObject(object).getBoundingSphere(new THREE.Sphere());
  // Rounded, since the box of a skinned mesh follows its weights.
  const reach = Number(radius.toPrecision(2));
  const camera = new THREE.OrthographicCamera(-reach, reach, reach, -reach, 0, reach * 6);
  const middle = center
    .divideScalar(reach / 4)
    .round()
    .multiplyScalar(reach / 4);
  camera.position.set(1, 0.5, 2).multiplyScalar(reach).add(middle);
  camera.lookAt(middle);
  uploaded = 0;
  renderer.render(scene, camera);
  const pixels = new Uint8Array(SIDE * SIDE * 4);
  gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  return { pixels, uploaded };
}

/** Returns the share of the bytes that is left. */
async function compare(title, make, shrink) {
  const original = render(await make());
  const shrunk = render(shrink(await make()));
  const lit = original.pixels.filter((byte, at) => at % 4 < 3 && byte > 20).length;
  const differing = shrunk.pixels.filter((byte, at) => Math.abs(byte - original.pixels[at]) > 6).length;
  ok(lit > 500 && new Set(original.pixels).size > 20, `${title} is lit`);
  ok(differing < lit * 0.02, `${title}: ${differing} of ${lit} bytes differ`);
  return shrunk.uploaded / original.uploaded;
}

function texture(...bytes) {
  const settings = { magFilter: THREE.LinearFilter, wrapS: THREE.RepeatWrapping, needsUpdate: true };
  return Object.assign(new THREE.DataTexture(Uint8Array.from(bytes), 2, 2), settings);
}

const map = texture(255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255);
const normalMap = texture(200, 128, 220, 255, 60, 128, 220, 255, 128, 200, 220, 255, 128, 60, 220, 255);
const material = (more) => new THREE.MeshStandardMaterial({ map, ...more });
const torus = () => new THREE.TorusGeometry(3, 0.8, 24, 64);

/** An attribute with the numbers that `valueAt` gives for each position. */
function attributeOf({ attributes: { position } }, valueAt, Type = Float32Array) {
  const rows = Array.from({ length: position.count }, (_, row) =>
    valueAt(new THREE.Vector3().fromBufferAttribute(position, row)),
  );
  return new THREE.BufferAttribute(Type.from(rows.flat()), rows[0].length);
}

/** Each makes its scene anew. The number is the most that may be left of its bytes. */
const SCENES = {
  textured: [0.63, () => new THREE.Mesh(torus(), material())],
  bare: [
    1,
    () =>
      new THREE.Mesh(
        torus().deleteAttribute("normal").deleteAttribute("uv"),
        material({ map: null, flatShading: true }),
      ),
  ],
  "normal-mapped": [
    0.51,
    () => {
      const geometry = torus();
      geometry.computeTangents();
      return new THREE.Mesh(geometry, material({ normalMap }));
    },
  ],
  "tiled and coloured": [
    0.73,
    () => {
      const geometry = torus();
      geometry.setAttribute(
        "uv",
        attributeOf(geometry, ({ x, y }) => [x, y]),
      );
      geometry.setAttribute(
        "color",
        attributeOf(geometry, ({ x }) => [(x + 4) / 8, 0.01, 1]),
      );
      return new THREE.Mesh(geometry, material({ vertexColors: true }));
    },
  ],
  skinned: [
    0.51,
    () => {
      const geometry = torus();
      geometry.setAttribute(
        "skinIndex",
        attributeOf(geometry, () => [0, 1, 0, 0], Uint16Array),
      );
      geometry.setAttribute(
        "skinWeight",
        attributeOf(geometry, ({ y }) => [(4 - y) / 8, (4 + y) / 8, 0, 0]),
      );
      const bones = [new THREE.Bone(), new THREE.Bone()];
      const mesh = new THREE.SkinnedMesh(geometry, material()).add(...bones);
      mesh.bind(new THREE.Skeleton(bones));
      bones[1].rotation.z = 0.7;
      return mesh;
    },
  ],
  morphed: [
    0.63,
    () => {
      const geometry = torus();
      const { position, normal } = torus().scale(1, 0.4, 2).attributes;
      geometry.morphAttributes = { position: [position], normal: [normal] };
      return Object.assign(new THREE.Mesh(geometry, material()), { morphTargetInfluences: [0.8] });
    },
  ],
  instanced: [
    0.63,
    () => {
      const mesh = new THREE.InstancedMesh(torus(), material(), 2);
      mesh.setMatrixAt(1, new THREE.Matrix4().makeRotationX(1).setPosition(5, 0, 0));
      return new THREE.Group().add(mesh, new THREE.Mesh(mesh.geometry, material()).translateY(6));
    },
  ],
};

export async function checkScenes(shrink, revision) {
  same(THREE.REVISION, revision);
  for (const [title, [most, make]] of Object.entries(SCENES)) {
    const left = await compare(title, make, shrink);
    ok(left <= most, `${title} keeps ${left} of its bytes`);
  }
  const make = () => new THREE.Mesh(torus(), new THREE.MeshNormalMaterial());
  await compare("stored", make, (mesh) => new THREE.ObjectLoader().parse(shrink(mesh).toJSON()));
  await compare("merged", make, (mesh) => Object.assign(mesh, { geometry: mergeGeometries([shrink(mesh).geometry]) }));
  const mesh = make();
  const { position } = mesh.geometry.setAttribute(
    "heat",
    attributeOf(mesh.geometry, () => [0.5, 0.5]),
  ).attributes;
  const { heat } = mesh.geometry.attributes;
  shrink(mesh);
  ok(
    mesh.geometry.attributes.position === position && mesh.geometry.attributes.heat === heat,
    "the others are left alone",
  );
}

export async function checkFiles(shrink, names) {
  for (const name of names) {
    const load = async () => {
      const scene = name.endsWith(".obj")
        ? await new OBJLoader().loadAsync(name)
        : (await new GLTFLoader().loadAsync(name)).scene;
      scene.traverse((node) => (node.material &&= material({ flatShading: !node.geometry.attributes.normal })));
      return scene;
    };
    const left = await compare(name, load, shrink);
    ok(left <= 1, `${name} has ${left} of its bytes`);
  }
}
