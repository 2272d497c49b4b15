// Builds assets/dump-truck.glb. The truck is a metre long, stands on y = 0 and faces +x.
// Its node "bed" has its origin on the hinge, and tips by turning about z.

import { fileURLToPath } from "node:url";
import { Document, NodeIO } from "@gltf-transform/core";

const document = new Document();
const buffer = document.createBuffer();

const paint = (name, [r, g, b], roughness, metallic = 0) =>
  document
    .createMaterial(name)
    .setBaseColorFactor([r, g, b, 1])
    .setRoughnessFactor(roughness)
    .setMetallicFactor(metallic);
const ORANGE = paint("orange paint", [0.85, 0.2, 0.02], 0.45);
const STEEL = paint("steel", [0.2, 0.23, 0.27], 0.55);
const CHASSIS = paint("chassis", [0.03, 0.03, 0.035], 0.7);
const RUBBER = paint("rubber", [0.015, 0.015, 0.015], 0.95);
const GLASS = paint("glass", [0.03, 0.09, 0.14], 0.1);
const LAMP = paint("lamp", [1, 0.95, 0.75], 0.2);

/** The faces of a convex outline in x and y, given counter-clockwise, drawn out from z0 to z1. */
function prism(outline, z0, z1) {
  const sides = outline.map((a, i) => {
    const b = outline[(i + 1) % outline.length];
    return [
      [...a, z0],
      [...b, z0],
      [...b, z1],
      [...a, z1],
    ];
  });
  return [outline.map((point) => [...point, z1]), outline.map((point) => [...point, z0]).reverse(), ...sides];
}

const box = (x0, x1, y0, y1, z0, z1) =>
  prism(
    [
      [x0, y0],
      [x1, y0],
      [x1, y1],
      [x0, y1],
    ],
    z0,
    z1,
  );

function disc(x, y, radius, z0, z1) {
  const angles = Array.from({ length: 20 }, (_, i) => (i * Math.PI) / 10);
  return prism(
    angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]),
    z0,
    z1,
  );
}

/** Makes a part between two distances from the middle, on each side. */
const bothSides = (inner, outer, make) => [...make(inner, outer), ...make(-outer, -inner)];

function normalOf([a, b, c]) {
  const [u, v] = [b, c].map((point) => point.map((value, axis) => value - a[axis]));
  const normal = [0, 1, 2].map((i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
  return normal.map((value) => value / Math.hypot(...normal));
}

function primitive(material, faces) {
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  let first = 0;
  const indices = faces.flatMap((face) => {
    const fan = face.slice(2).flatMap((_, i) => [first, first + i + 1, first + i + 2]);
    first += face.length;
    return fan;
  });
  return document
    .createPrimitive()
    .setMaterial(material)
    .setAttribute("POSITION", accessor("VEC3", new Float32Array(faces.flat(2))))
    .setAttribute(
      "NORMAL",
      accessor("VEC3", new Float32Array(faces.flatMap((face) => face.flatMap(() => normalOf(face))))),
    )
    .setIndices(accessor("SCALAR", new Uint16Array(indices)));
}

function node(name, parts) {
  const mesh = document.createMesh(name);
  for (const [material, ...faces] of parts) mesh.addPrimitive(primitive(material, faces.flat()));
  return document.createNode(name).setMesh(mesh);
}

const AXLES = [-0.33, -0.12, 0.34];
const body = node("body", [
  [
    CHASSIS,
    box(-0.44, 0.48, 0.12, 0.2, -0.12, 0.12),
    box(0.49, 0.53, 0.11, 0.17, -0.21, 0.21),
    box(0.5, 0.507, 0.2, 0.29, -0.1, 0.1),
    box(-0.46, -0.4, 0.18, 0.27, -0.11, 0.11),
    box(0.06, 0.12, 0.2, 0.27, -0.11, 0.11),
  ],
  [
    ORANGE,
    prism(
      [
        [0.22, 0.21],
        [0.5, 0.21],
        [0.5, 0.33],
        [0.44, 0.5],
        [0.22, 0.5],
      ],
      -0.19,
      0.19,
    ),
    box(0.455, 0.5, 0.13, 0.21, -0.19, 0.19),
    box(0.22, 0.46, 0.205, 0.225, -0.215, 0.215),
  ],
  [
    GLASS,
    prism(
      [
        [0.27, 0.35],
        [0.465, 0.35],
        [0.422, 0.47],
        [0.27, 0.47],
      ],
      -0.193,
      0.193,
    ),
    prism(
      [
        [0.48, 0.35],
        [0.497, 0.35],
        [0.452, 0.477],
        [0.44, 0.477],
      ],
      -0.165,
      0.165,
    ),
  ],
  [LAMP, bothSides(0.12, 0.175, (z0, z1) => box(0.5, 0.508, 0.22, 0.26, z0, z1))],
  [RUBBER, ...AXLES.map((x) => bothSides(0.13, 0.215, (z0, z1) => disc(x, 0.095, 0.095, z0, z1)))],
  [
    STEEL,
    ...AXLES.map((x) => disc(x, 0.095, 0.048, -0.22, 0.22)),
    bothSides(0.12, 0.19, (z0, z1) => box(0.02, 0.19, 0.1, 0.19, z0, z1)),
  ],
]);

// The floor rises to a lip at the back, which holds a load without a tailgate.
const bed = node("bed", [
  [
    STEEL,
    box(0, 0.62, 0, 0.02, -0.2, 0.2),
    prism(
      [
        [-0.14, 0.025],
        [0, 0],
        [0, 0.02],
        [-0.14, 0.045],
      ],
      -0.2,
      0.2,
    ),
    box(0.6, 0.62, 0, 0.26, -0.2, 0.2),
    box(0.6, 0.76, 0.255, 0.27, -0.22, 0.22),
  ],
  [
    ORANGE,
    bothSides(0.2, 0.22, (z0, z1) =>
      prism(
        [
          [-0.14, 0.025],
          [0, 0],
          [0.62, 0],
          [0.62, 0.2],
          [-0.02, 0.2],
        ],
        z0,
        z1,
      ),
    ),
    bothSides(0.22, 0.232, (z0, z1) => [0.08, 0.24, 0.4, 0.56].flatMap((x) => box(x, x + 0.03, 0, 0.18, z0, z1))),
    bothSides(0.22, 0.236, (z0, z1) => box(-0.02, 0.62, 0.18, 0.2, z0, z1)),
  ],
]).setTranslation([-0.43, 0.27, 0]);

document.createScene().addChild(document.createNode("truck").addChild(body).addChild(bed));
await new NodeIO().write(fileURLToPath(new URL("dump-truck.glb", import.meta.url)), document);
