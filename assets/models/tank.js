// A tiled tank with a glass front. Inside it is 1.4 by 0.44 m, and its floor is at y = 0.05. "gate" slides along y.

import { BRASS, GLASS, LIMESTONE, OAK, TILES } from "../kit/finishes.js";
import { box } from "../kit/shapes.js";
import { both, times } from "../kit/solid.js";

const gate = {
  name: "gate",
  at: [-0.14, 0.05, 0],
  parts: [
    [OAK, times(6, (i) => box(0.02, 0.085, 0.46).move(0, 0.04 + 0.08 * i, 0))],
    [BRASS, both((side) => box(0.026, 0.46, 0.02).move(0, 0.25, 0.14 * side))],
  ],
};

const basin = {
  name: "basin",
  parts: [
    [
      TILES,
      box(1.44, 0.04, 0.46).move(0, 0.03, -0.005),
      box(1.44, 0.5, 0.02).move(0, 0.3, -0.23),
      box(0.02, 0.5, 0.46).move(-0.71, 0.3, -0.005),
    ],
    [
      LIMESTONE,
      box(1.56, 0.044, 0.58, 0.01).move(0, 0.022, 0),
      box(1.48, 0.53, 0.04).move(-0.02, 0.295, -0.255),
      box(0.04, 0.53, 0.48).move(-0.737, 0.295, -0.005),
    ],
    [
      BRASS,
      both((side) => box(0.012, 0.92, 0.03).move(-0.14 + 0.017 * side, 0.51, -0.225)),
      box(0.016, 0.51, 0.016).move(0.706, 0.3, 0.226),
      box(0.014, 0.01, 0.46).move(0.706, 0.552, 0),
      box(1.42, 0.01, 0.014).move(0, 0.552, 0.226),
      box(1.42, 0.012, 0.016).move(0, 0.05, 0.228),
      box(0.016, 0.012, 0.46).move(0.708, 0.05, 0),
    ],
    [GLASS, box(1.42, 0.51, 0.01).move(0, 0.295, 0.225), box(0.01, 0.51, 0.46).move(0.705, 0.295, 0)],
  ],
};

export default { name: "tank", children: [basin, gate] };
