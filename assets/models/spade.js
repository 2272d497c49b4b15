// Stands on its edge, at the origin, with its hollow side towards +x.

import { PINE, RED_PAINT } from "../kit/finishes.js";
import { box, disc, post, prism } from "../kit/shapes.js";
import { both } from "../kit/solid.js";

export default {
  name: "spade",
  parts: [
    [
      RED_PAINT,
      prism([-0.05, 0, 0.05, 0, 0.08, 0.03, 0.08, 0.17, -0.08, 0.17, -0.08, 0.03], 0.012).turn("Y", Math.PI / 2),
      both((side) => box(0.035, 0.14, 0.01).move(0.012, 0.1, 0.078 * side)),
      post(0.016, 0.09).move(0, 0.18, 0),
      disc(0.014, 0.09).move(0, 0.4, 0),
    ],
    [PINE, post(0.011, 0.2).move(0, 0.3, 0)],
  ],
};
