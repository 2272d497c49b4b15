// The shallow-water equations in a rectangular channel, with Manning's friction, by finite volumes and HLL fluxes.

const GRAVITY = 9.81;
const [CELL, STEP, DRY] = [0.01, 0.002, 1e-8];

function flux([depthL, speedL], [depthR, speedR]) {
  const [waveL, waveR] = [depthL, depthR].map((depth) => Math.sqrt(GRAVITY * depth));
  const slow = Math.min(speedL - waveL, speedR - waveR, 0);
  const fast = Math.max(speedL + waveL, speedR + waveR, 0);
  const blend = (fluxL, fluxR, jump) => (fast * fluxL - slow * fluxR + slow * fast * jump) / (fast - slow);
  const thrust = (depth, speed) => depth * speed ** 2 + (GRAVITY * depth ** 2) / 2;
  return [
    blend(depthL * speedL, depthR * speedR, depthR - depthL),
    blend(thrust(depthL, speedL), thrust(depthR, speedR), depthR * speedR - depthL * speedL),
  ];
}

/** The mean speed after each second, of a slug of water that starts at rest against the channel's closed upper end. */
export function slugSpeeds({ length, width, depth, slope, roughness, seconds }) {
  let cells = Array.from({ length: 12 / CELL }, (_, i) => [i * CELL < length ? depth : DRY, 0]);
  const speeds = [];
  for (let step = 1; speeds.length < seconds; step++) {
    const padded = [[cells[0][0], -cells[0][1]], ...cells, cells.at(-1)];
    const fluxes = padded.slice(1).map((right, i) => flux(padded[i], right));
    cells = cells.map(([old, speed], i) => {
      const h = Math.max(old - (STEP / CELL) * (fluxes[i + 1][0] - fluxes[i][0]), DRY);
      const free = (old * speed - (STEP / CELL) * (fluxes[i + 1][1] - fluxes[i][1])) / h + STEP * GRAVITY * slope;
      const radius = (width * h) / (width + 2 * h);
      return [h, free / (1 + (STEP * GRAVITY * roughness ** 2 * Math.abs(free)) / radius ** (4 / 3))];
    });
    if (step % Math.round(1 / STEP) === 0)
      speeds.push(cells.reduce((sum, [h, speed]) => sum + h * speed, 0) / ((length * depth) / CELL));
  }
  return speeds;
}
