import {
  ArcRotateCamera,
  Color3,
  Constants,
  CreateBox,
  CreateGround,
  DirectionalLight,
  HavokPlugin,
  HemisphericLight,
  PBRMaterial,
  PhysicsAggregate,
  PhysicsShapeType,
  RawCubeTexture,
  Scene,
  ShadowGenerator,
  Vector3,
  type AbstractEngine,
  type AbstractMesh,
  type Mesh,
} from "@babylonjs/core";
import HavokPhysics from "@babylonjs/havok";
import havokUrl from "@babylonjs/havok/lib/esm/HavokPhysics.wasm?url";

const HORIZON = Color3.FromHexString("#cfdde8");
const ZENITH = Color3.FromHexString("#6f9fd8");

/** A sunlit ground with Havok, and the means to put things on it. */
export interface Yard {
  readonly scene: Scene;
  /** Has a mesh cast and receive shadows, and paints it if given a colour. */
  show<T extends AbstractMesh>(mesh: T, color?: string): T;
  box(size: Vector3, center: Vector3, color: string): Mesh;
}

let havok: ReturnType<typeof HavokPhysics> | undefined;

export async function createYardAsync(engine: AbstractEngine): Promise<Yard> {
  const scene = new Scene(engine);
  havok ??= HavokPhysics({ locateFile: () => havokUrl });
  scene.enablePhysics(new Vector3(0, -9.81, 0), new HavokPlugin(true, await havok));
  scene.clearColor = HORIZON.toColor4();
  scene.fogMode = Scene.FOGMODE_LINEAR;
  scene.fogColor = HORIZON;
  scene.fogStart = 4;
  scene.fogEnd = 14;
  scene.environmentTexture = createSky(scene);
  scene.environmentIntensity = 0.4;

  const camera = new ArcRotateCamera("camera", -1.3, 1.05, 2.15, new Vector3(-0.05, 0.22, 0), scene);
  camera.minZ = 0.05;
  camera.maxZ = 40;
  camera.lowerRadiusLimit = 0.6;
  camera.upperRadiusLimit = 6;
  camera.upperBetaLimit = 1.5;
  camera.wheelDeltaPercentage = 0.02;
  camera.attachControl();

  new HemisphericLight("skylight", Vector3.Up(), scene).intensity = 0.3;
  const sun = new DirectionalLight("sun", new Vector3(0.55, -1, 0.6), scene);
  sun.diffuse = Color3.FromHexString("#fff4e2");
  sun.intensity = 2.4;
  sun.position = sun.direction.scale(-2);
  sun.shadowMinZ = 0.5;
  sun.shadowMaxZ = 5;
  sun.shadowFrustumSize = 3.6;
  const shadows = new ShadowGenerator(2048, sun);
  shadows.usePercentageCloserFiltering = true;
  shadows.bias = 0.001;
  shadows.normalBias = 0.004;

  const paint = (mesh: AbstractMesh, color: string): void => {
    const material = (mesh.material = new PBRMaterial(mesh.name, scene));
    material.albedoColor = Color3.FromHexString(color).toLinearSpace();
    material.metallic = 0;
    material.roughness = 0.85;
  };
  const ground = CreateGround("ground", { width: 40, height: 40 }, scene);
  paint(ground, "#8a8d8c");
  ground.receiveShadows = true;
  new PhysicsAggregate(ground, PhysicsShapeType.BOX, { mass: 0 }, scene);

  const show = <T extends AbstractMesh>(mesh: T, color?: string): T => {
    if (color) paint(mesh, color);
    mesh.receiveShadows = true;
    shadows.addShadowCaster(mesh, false);
    return mesh;
  };
  const box = (size: Vector3, center: Vector3, color: string): Mesh => {
    const mesh = CreateBox("box", { width: size.x, height: size.y, depth: size.z }, scene);
    mesh.position = center;
    return show(mesh, color);
  };
  return { scene, show, box };
}

/** A gradient from horizon to zenith, for water and paint to reflect. */
function createSky(scene: Scene): RawCubeTexture {
  const size = 32;
  const faces = [0, 1, 2, 3, 4, 5].map((face) => {
    const pixels = Array.from({ length: size * size }, (_, i) => {
      const [u, v] = [i % size, Math.floor(i / size)].map((pixel) => (2 * pixel + 1) / size - 1);
      const height = (face === 2 ? 1 : face === 3 ? -1 : -v) / Math.hypot(u, v, 1);
      return Color3.Lerp(HORIZON, ZENITH, Math.sqrt(Math.max(height, 0)))
        .toColor4()
        .asArray();
    });
    return Uint8Array.from(pixels.flat(), (channel) => 255 * channel);
  });
  return new RawCubeTexture(
    scene,
    faces,
    size,
    Constants.TEXTUREFORMAT_RGBA,
    Constants.TEXTURETYPE_UNSIGNED_BYTE,
    true,
  );
}
