export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));
export const max = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
export const min = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);

export function quantile(values, share) {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
}

/** The slope of the least-squares line through [x, y] pairs. */
export function slope(points) {
  const meanX = mean(points.map(([x]) => x));
  const meanY = mean(points.map(([, y]) => y));
  return sum(points.map(([x, y]) => (x - meanX) * (y - meanY))) / sum(points.map(([x]) => (x - meanX) ** 2));
}

/** Reads a value off [x, y] pairs that are in order of x. */
export function interpolate(points, x) {
  const after = Math.max(
    points.findIndex((point) => point[0] >= x),
    1,
  );
  const [[x0, y0], [x1, y1]] = points.slice(after - 1, after + 1);
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/** How far each item has moved between two lists in the same order. */
export const movements = (before, after) => after.map((item, i) => distance(item, before[i]));

/** Numbers from 0 to 1 that depend on the seed alone. */
export function randomFrom(seed) {
  let count = 0;
  return () => {
    let bits = Math.imul(seed, 0x9e3779b9) + ++count;
    for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
    return (bits >>> 8) / 2 ** 24;
  };
}
