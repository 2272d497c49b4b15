import { expect, test } from "vitest";
import { Governor } from "../../plugin/scene/runtime/governor.ts";

const BUDGET = 16;

/** Runs frames whose cost depends on the level of saving. Returns each change, as [seconds, level]. */
function govern(costAt, seconds) {
  const governor = new Governor();
  const changes = [];
  for (let [time, frame, level] = [0, 0, 0]; time < 1000 * seconds; frame++) {
    const cost = costAt(level, time / 1000, frame);
    const interval = Math.max(cost, BUDGET);
    const step = governor.judge(cost, interval, BUDGET, level > 0);
    time += interval;
    if (step !== 0) changes.push([time / 1000, (level += step)]);
  }
  return changes;
}

test("it saves until frames fit, and no further", () => {
  expect(govern((level) => 30 * 0.75 ** level, 60).map(([, level]) => level)).toEqual([1, 2, 3]);
});

test("hitches change nothing", () => {
  expect(govern((level, time, frame) => (frame % 9 === 0 ? 900 : 12), 60)).toEqual([]);
});

test("it undoes its savings when the load has passed", () => {
  const changes = govern((level, time) => (time < 5 ? 30 : 8) * 0.75 ** level, 15);
  expect(changes.map(([, level]) => level)).toEqual([1, 2, 3, 2, 1, 0]);
});

test("between a level that is too dear and one that is very cheap, it tries ever more seldom", () => {
  const tries = govern((level) => (level === 0 ? 25 : 5), 200).filter(([, level]) => level === 0);
  expect(tries.length).toBeLessThan(11);
  expect(tries.at(-1)[0] - tries.at(-2)[0]).toBeGreaterThan(30);
});
