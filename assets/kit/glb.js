import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Document, NodeIO } from "@gltf-transform/core";
import sharp from "sharp";
import { times } from "./solid.js";

/**
 * Writes a tree of nodes as binary glTF. A node is `{ name, at?, parts?, children? }`, and a part is a finish followed
 * by solids, in arrays of any depth.
 */
export async function writeGlbAsync(path, root) {
  const document = new Document();
  document.createBuffer();
  const finishes = new Set(finishesOf(root));
  const textures = new Map();
  for (const { pattern } of finishes) {
    if (!pattern || textures.has(pattern)) continue;
    textures.set(
      pattern,
      document
        .createTexture()
        .setMimeType("image/jpeg")
        .setImage(await paintAsync(pattern)),
    );
  }
  const materials = new Map([...finishes].map((finish) => [finish, materialOf(document, finish, textures)]));
  document.createScene().addChild(nodeOf(document, root, materials));
  await new NodeIO().write(path, document);
}

const finishesOf = ({ parts = [], children = [] }) => [
  ...parts.map(([finish]) => finish),
  ...children.flatMap(finishesOf),
];

function paintAsync({ pixels, colorAt }) {
  const colors = times(pixels ** 2, (i) => colorAt((i % pixels) / pixels, Math.floor(i / pixels) / pixels));
  const raw = { width: pixels, height: pixels, channels: 3 };
  return sharp(Uint8ClampedArray.from(colors.flat()), { raw }).jpeg({ quality: 78, mozjpeg: true }).toBuffer();
}

function materialOf(document, { color, roughness, metallic = 0, alpha = 1, pattern }, textures) {
  return document
    .createMaterial()
    .setBaseColorFactor([...Color3.FromHexString(color).toLinearSpace().asArray(), alpha])
    .setBaseColorTexture(textures.get(pattern) ?? null)
    .setAlphaMode(alpha < 1 ? "BLEND" : "OPAQUE")
    .setRoughnessFactor(roughness)
    .setMetallicFactor(metallic);
}

function nodeOf(document, { name, at = [0, 0, 0], parts = [], children = [] }, materials) {
  const node = document.createNode(name).setTranslation(at);
  if (parts.length > 0) node.setMesh(document.createMesh(name));
  for (const [finish, ...solids] of parts) {
    const corners = solids.flat(Infinity).flatMap(({ triangles }) => triangles.flat());
    node.getMesh().addPrimitive(primitiveOf(document, corners, finish.pattern).setMaterial(materials.get(finish)));
  }
  for (const child of children) node.addChild(nodeOf(document, child, materials));
  return node;
}

function primitiveOf(document, corners, pattern) {
  const vertices = new Map();
  const indices = corners.map(({ position, normal, uv }) => {
    const texel = pattern ? uv.map((metres) => metres / pattern.metres) : [];
    const values = [...position.asArray(), ...normal.asArray(), ...texel].map((x) => Math.round(1e5 * x) / 1e5 + 0);
    const key = values.join();
    if (!vertices.has(key)) vertices.set(key, { index: vertices.size, values });
    return vertices.get(key).index;
  });
  const accessor = (type, array) =>
    document.createAccessor("", document.getRoot().listBuffers()[0]).setType(type).setArray(array);
  const columns = (from, to) =>
    new Float32Array([...vertices.values()].flatMap(({ values }) => values.slice(from, to)));
  return document
    .createPrimitive()
    .setIndices(accessor("SCALAR", new Uint16Array(indices)))
    .setAttribute("POSITION", accessor("VEC3", columns(0, 3)))
    .setAttribute("NORMAL", accessor("VEC3", columns(3, 6)))
    .setAttribute("TEXCOORD_0", pattern ? accessor("VEC2", columns(6, 8)) : null);
}
