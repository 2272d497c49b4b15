import { max, min } from "./statistics.js";

const [WIDTH, HEIGHT] = [560, 300];
const MARGIN = { left: 56, right: 130, top: 14, bottom: 44 };
const COLORS = ["#1f6fb2", "#d1631b", "#2e8b57", "#8a4fa3", "#6b6b6b"];

/** Round numbers that cover some values, and a function from a value to its pixel. */
function axis(values, start, end) {
  const span = max(values) - Math.min(min(values), 0) || 1;
  const power = 10 ** Math.floor(Math.log10(span / 4));
  const step = power * [1, 2, 5, 10].find((factor) => span / (factor * power) <= 7);
  const [first, last] = [Math.floor(Math.min(min(values), 0) / step), Math.ceil(max(values) / step)];
  const ticks = Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(6)));
  return { ticks, pixel: (value) => (start + ((end - start) * (value / step - first)) / (last - first)).toFixed(1) };
}

/** An SVG chart. A series is `{ name, points }`, drawn as a line or, with `dots`, as marks. */
export function plot({ xLabel, yLabel, series }) {
  const points = series.flatMap((one) => one.points);
  const [right, bottom] = [WIDTH - MARGIN.right, HEIGHT - MARGIN.bottom];
  const x = axis(
    points.map((point) => point[0]),
    MARGIN.left,
    right,
  );
  const y = axis(
    points.map((point) => point[1]),
    bottom,
    MARGIN.top,
  );
  const text = (left, top, content, rest = "") => `<text x="${left}" y="${top}" ${rest}>${content}</text>`;

  const marks = series.flatMap(({ name, points, dots }, i) => [
    text(right + 12, MARGIN.top + 12 + 18 * i, name, `fill="${COLORS[i]}" text-anchor="start"`),
    ...(dots
      ? points.map(([a, b]) => `<circle cx="${x.pixel(a)}" cy="${y.pixel(b)}" r="3.5" fill="${COLORS[i]}"/>`)
      : [
          `<polyline fill="none" stroke="${COLORS[i]}" stroke-width="2" points="${points.map(([a, b]) => `${x.pixel(a)},${y.pixel(b)}`).join(" ")}"/>`,
        ]),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="12" text-anchor="middle">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    ...x.ticks.map((tick) => text(x.pixel(tick), bottom + 16, tick)),
    ...y.ticks.map((tick) => text(MARGIN.left - 6, y.pixel(tick), tick, 'text-anchor="end" dy="4"')),
    ...y.ticks.map((tick) => `<path d="M${MARGIN.left} ${y.pixel(tick)}H${right}" stroke="#ddd"/>`),
    text((MARGIN.left + right) / 2, HEIGHT - 8, xLabel),
    text(-(MARGIN.top + bottom) / 2, 14, yLabel, 'transform="rotate(-90)"'),
    ...marks,
    "</svg>\n",
  ].join("\n");
}
