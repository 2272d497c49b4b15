// 14 by 10 by 14 cm, about the origin.

import { OAK, PINE } from "../kit/finishes.js";
import { bar, box } from "../kit/shapes.js";
import { both, times } from "../kit/solid.js";

const side = [
  both((end) => box(0.139, 0.016, 0.016, 0.002).move(0, 0.042 * end, 0.0615)),
  box(0.017, 0.099, 0.017, 0.002).move(0.0615, 0, 0.0615),
  bar(-0.052, -0.034, 0.052, 0.034, 0.014, 0.008).move(0, 0, 0.064),
].flat();

export default {
  name: "crate",
  parts: [
    [PINE, times(4, (i) => box(0.128, 0.092, 0.032, 0.002).move(0, 0, 0.032 * (i - 1.5)))],
    [OAK, side.map((batten) => batten.around("Y", 4))],
  ],
};
