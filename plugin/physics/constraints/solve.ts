// The CPU's solvers. Each works in place on the `work` of the rows' bodies.

import type { Member, Row } from "./row.js";

const MAX_ITERATIONS = 48;
/** Each solver stops when its residual has fallen to this share of the first. */
const TOLERANCE = 1e-3;

/**
 * Finds the forces with which the rows caused a frame's change of velocity, as far as their bounds allow, by projected
 * Gauss-Seidel. It leaves the part that something else must have caused.
 */
export function explain(rows: readonly Row[], seconds: number): void {
  relax(rows, seconds, (row, _, mobility) => {
    const step = bounded(row, row.force + (row.speedOf("work") - row.excessSpeed) / mobility) - row.force;
    row.force += step;
    return -step;
  });
}

function bounded(row: Row, force: number): number {
  if (row.knownForce !== undefined) return row.knownForce;
  if (!row.normal) return Math.min(Math.max(force, row.minForce), row.maxForce);
  const limit = row.friction * row.normal.force;
  return row.isSliding ? -limit : Math.min(Math.max(force, -limit), limit);
}

/**
 * Takes `work` for the proxies' lead over the engine's bodies in the rows' frame, and makes the proxies meet the rows
 * too. It starts from the forces that `explain` found, so a lead of zero stays zero.
 */
export function constrainLead(allRows: readonly Row[], seconds: number): void {
  const rows = allRows.filter(({ isSoft }) => !isSoft);
  const forces = rows.map(({ force }) => force);
  const goals = rows.map((row) => goalOf(row, seconds));
  let pressing = 0;
  relax(rows, seconds, (row, i, mobility) => {
    const wanted = forces[i] + (goals[i] - row.speedOf("work")) / mobility;
    const [min, max] = row.normal ? [-row.friction * pressing, row.friction * pressing] : [row.minForce, row.maxForce];
    const step = Math.min(Math.max(wanted, min), max) - forces[i];
    forces[i] += step;
    if (!row.normal) pressing = forces[i];
    return step;
  });
}

/** The speed that a row wants of the lead. */
function goalOf(row: Row, seconds: number): number {
  const { endSpeed, endGap, force } = row;
  if (endSpeed === undefined) return 0;
  if (row.minForce < 0) return -endSpeed;
  // A proxy that is as near as the engine's body shares its rebound.
  const room = row.speedOf("offset");
  return force > 0
    ? -Math.max(room, 0) / seconds
    : -Math.max(endGap + room, 0) / seconds - Math.max(endSpeed, -endGap / seconds);
}

/** Sweeps over the rows until they settle. `stepOf` gives the force to add, from the change of speed that one causes. */
function relax(rows: readonly Row[], seconds: number, stepOf: (row: Row, i: number, mobility: number) => number): void {
  const mobilities = rows.map((row) => row.mobility * seconds);
  let firstChange = 0;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    let change = 0;
    for (let i = 0; i < rows.length; i++) {
      const step = mobilities[i] > 0 ? stepOf(rows[i], i, mobilities[i]) : 0;
      if (step !== 0) rows[i].push(step * seconds);
      change += step * step * mobilities[i];
    }
    firstChange ||= change;
    if (change <= TOLERANCE ** 2 * firstChange) return;
  }
}

/**
 * Removes from a correction what would strain a joint, or a spring that would undo it within `horizon` seconds. A motor
 * counts as a lock, unless it could not stop the correction in a step of `seconds`.
 */
export function keepToJoints(
  allRows: readonly Row[],
  members: readonly Member[],
  seconds: number,
  horizon: number,
): void {
  let rows = allRows.filter((row) => (row.isSoft ? row.force > row.minForce : !row.normal && row.minForce < 0));
  for (;;) {
    const impulses = impulsesAgainst(rows, members, horizon);
    const excesses = rows.map((row, i) => Math.abs(impulses[i]) / (seconds * row.maxForce));
    const worst = Math.max(1, ...excesses);
    if (worst === 1) return rows.forEach((row, i) => row.push(impulses[i]));
    rows = rows.filter((_, i) => excesses[i] < worst);
  }
}

/**
 * The impulses that keep `work` to the rows, by conjugate gradients. A spring gives way as it
 * would over `horizon` seconds.
 */
function impulsesAgainst(rows: readonly Row[], members: readonly Member[], horizon: number): number[] {
  if (rows.length === 0) return [];
  const compliances = rows.map((row) => (row.isSoft ? 1 / (horizon * (row.damping + horizon * row.stiffness)) : 0));
  const scales = rows.map((row, i) => 1 / (row.mobility + compliances[i] || Infinity));
  const residuals = rows.map((row) => -row.speedOf("work"));
  const directions = residuals.map((residual, i) => residual * scales[i]);
  const impulses = rows.map(() => 0);
  const sizeOf = (): number => residuals.reduce((sum, residual, i) => sum + residual * residual * scales[i], 0);
  const given = members.map(({ work }) => [work.linear.clone(), work.angular.clone()]);

  let size = sizeOf();
  const enough = TOLERANCE ** 2 * size;
  for (let iteration = 0; iteration < MAX_ITERATIONS && size > enough; iteration++) {
    for (const { work } of members) work.clear();
    rows.forEach((row, i) => row.push(directions[i]));
    const products = rows.map((row, i) => row.speedOf("work") + compliances[i] * directions[i]);
    const step = size / products.reduce((sum, product, i) => sum + product * directions[i], 0);
    if (!Number.isFinite(step)) break;
    rows.forEach((_, i) => {
      impulses[i] += step * directions[i];
      residuals[i] -= step * products[i];
    });
    const lastSize = size;
    size = sizeOf();
    rows.forEach((_, i) => (directions[i] = residuals[i] * scales[i] + (size / lastSize) * directions[i]));
  }
  members.forEach(({ work }, i) => {
    work.linear.copyFrom(given[i][0]);
    work.angular.copyFrom(given[i][1]);
  });
  return impulses;
}
