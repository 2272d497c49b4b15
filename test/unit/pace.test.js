import { expect, test } from "vitest";
import { Pace } from "../../plugin/simulation/pace.ts";

function substeps(pace, seconds = 1 / 60) {
  const schedule = {};
  pace.divide(seconds, schedule);
  return schedule.rounds * schedule.substepsPerRound;
}

test("substeps go with the root of the depth, and with the speed", () => {
  const atHead = (head) => {
    const pace = new Pace();
    pace.expectHead(head);
    return substeps(pace);
  };
  expect(atHead(0)).toBe(2);
  expect(atHead(40_000) / atHead(10_000)).toBeCloseTo(2, 0);

  const fast = Object.assign(new Pace(), { speed: 600, flowSpeed: 600 });
  expect(600 / 60 / substeps(fast)).toBeLessThanOrEqual(0.5);
});

test("at any speed, spray gets to look for contacts before it has gone half their reach", () => {
  for (let speed = 1; speed < 3000; speed *= 1.07) {
    const schedule = {};
    Object.assign(new Pace(), { speed }).divide(1 / 60, schedule);
    const { rounds, substepsPerRound, substepsPerLeg } = schedule;
    expect((speed / 60 / rounds / substepsPerRound) * substepsPerLeg).toBeLessThan(2.3 / 2);
  }
});

test("no speed makes a frame's work grow without bound", () => {
  const pace = Object.assign(new Pace(), { speed: 1e6, flowSpeed: 1e6 });
  expect(substeps(pace, pace.longestFrame)).toBeLessThan(100);
  expect(pace.speed * pace.longestFrame).toBeLessThan(substeps(pace, pace.longestFrame));
});

test("stiffness ignores ringing, and follows a lasting change", () => {
  const pace = new Pace();
  pace.expectHead(10_000);
  const { stiffness } = pace;
  for (let frame = 0; frame < 300; frame++) pace.observeHead(10_000 * (1 + 0.5 * Math.sin(frame)), 1 / 60);
  expect(pace.stiffness).toBe(stiffness);
  for (let frame = 0; frame < 120; frame++) pace.observeHead(2500, 1 / 60);
  expect(pace.stiffness).toBeLessThan(stiffness / 3);
});

test("an impact shortens the substeps, and they lengthen again only gradually", () => {
  const pace = Object.assign(new Pace(), { speed: 150, flowSpeed: 150 });
  const usual = substeps(pace);
  pace.expectImpact(150, 0, 1 / 60);
  expect(150 / 60 / substeps(pace)).toBeLessThanOrEqual(0.17);
  pace.expectImpact(0, 0, 1 / 60);
  expect(substeps(pace)).toBeGreaterThan(usual);
  pace.expectImpact(0, 0, 1);
  expect(substeps(pace)).toBe(usual);
});
