// Hits per million bunsetsu, by month or by year.
import { element, format, shape } from "./elements.js";
import { urlOf } from "./view.js";

const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [230, 58, 28, 28, 28];
// A month with under this share of the mean size is not plotted: one hit there would set the scale.
const MIN_SHARE = 0.05;
const LABEL_WIDTH = 64;
const TIME_STEPS = { month: [1, 2, 3, 6, 12, 24, 60, 120, 600, 6000, 60000], year: [1, 2, 5, 10, 50, 500, 5000] };

// 1, 2 or 5 times a power of ten, so that about four steps reach the highest value.
function stepFor(highest) {
  const power = 10 ** Math.floor(Math.log10(highest / 4));
  return [1, 2, 5, 10].map((times) => times * power).find((step) => 4 * step >= highest);
}

export function trendPlot(rows, by, width, open) {
  const timeOf = ({ value }) => {
    const [year, month] = value.split("-").map(Number);
    return by === "year" ? year : 12 * year + month - 1;
  };
  const nameOf = (time) =>
    by === "year" ? `${time}` : `${Math.floor(time / 12)}-${`${(time % 12) + 1}`.padStart(2, "0")}`;
  const dated = rows.filter((row) => row.value);
  const least = Math.ceil((MIN_SHARE * dated.reduce((sum, row) => sum + row.size, 0)) / dated.length);
  const points = dated.filter((row) => row.size >= least);
  if (!points.length) return null;
  const [first, last] = [timeOf(points[0]), timeOf(points.at(-1))];
  const highest = Math.max(...points.map((row) => row.per_million)) || 1;
  const step = stepFor(highest);
  const steps = Math.ceil(highest / step);
  const span = width - LEFT - RIGHT;
  const x = (time) => LEFT + span * ((time - first + 0.5) / (last - first + 1));
  const y = (rate) => HEIGHT - BOTTOM - ((HEIGHT - BOTTOM - TOP) * rate) / (step * steps);

  const parts = [shape("text", { x: 10, y: 16 }, "hits per million bunsetsu")];
  for (let index = 0; index <= steps; index++) {
    const at = y(index * step);
    const label = format(index * step, Math.max(0, -Math.floor(Math.log10(step))));
    parts.push(shape("line", { x1: LEFT, x2: width - RIGHT, y1: at, y2: at }));
    parts.push(shape("text", { x: LEFT - 6, y: at + 4, "text-anchor": "end" }, label));
  }
  const every = TIME_STEPS[by].find((one) => (one * span) / (last - first + 1) >= LABEL_WIDTH);
  for (let time = Math.ceil(first / every) * every; time <= last; time += every) {
    parts.push(shape("text", { x: x(time), y: HEIGHT - 9, "text-anchor": "middle" }, nameOf(time)));
  }
  // The line stops where the corpus has no documents, which is not a rate of 0.
  const move = (row, index) => (index && timeOf(points[index - 1]) === timeOf(row) - 1 ? "L" : "M");
  const path = points.map((row, index) => `${move(row, index)}${x(timeOf(row))} ${y(row.per_million)}`);
  parts.push(shape("path", { d: path.join("") }));
  for (const row of points) {
    const title = `${row.value}: ${format(row.per_million, 1)} per million, from ${format(row.frequency)} hits`;
    const dot = shape("circle", { cx: x(timeOf(row)), cy: y(row.per_million), r: points.length > 60 ? 2.5 : 4 });
    parts.push(shape("a", { href: urlOf(open(row.value)), "data-view": "" }, shape("title", {}, title), dot));
  }
  const frame = { class: "x-trend", viewBox: `0 0 ${width} ${HEIGHT}`, "aria-label": `Hits per million by ${by}` };
  const omitted = dated.length - points.length;
  const note = `Not plotted: ${omitted} ${by}${omitted > 1 ? "s" : ""} with under ${format(least)} bunsetsu.`;
  return [shape("svg", frame, parts), omitted > 0 && element("p", { class: "x-key x-faint" }, note)];
}
