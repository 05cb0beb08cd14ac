// The last minute of each loop: its target, its reading and its drive.

import { $, element } from "./link.js";

const SECONDS = 60;
const LONGEST_GAP = 1.5;
const courseReading = ({ values, reference }) => values[{ true: "twa", compass: "heading" }[reference] ?? "wind"];
const LOOPS = [
  { title: "Steering, °", target: "target", reading: courseReading, drive: "rudder_drive", least: 10, circular: true },
  { title: "Rudder, °", target: "rudder_wanted", reading: "rudder", drive: "rudder_drive", least: 6 },
  { title: "Boom, °", target: "boom_wanted", reading: "boom", drive: "rig_drive", least: 10, needs: "band" },
  { title: "Rotor, rpm", target: "rpm_wanted", reading: "rotor_rpm", drive: "rotor_drive", least: 50, needs: "alpha" },
];

for (const loop of LOOPS) {
  loop.points = [];
  loop.canvas = element("canvas");
  const caption = element("figcaption", { textContent: `${loop.title}: reading ━  target ┅  drive ▮` });
  loop.figure = element("figure", {}, caption, loop.canvas);
  $("#plots").append(loop.figure);
}

function trace(context, points, key, x, y) {
  context.beginPath();
  let last = null;
  for (const point of points) {
    const joined = last && point.time - last.time < LONGEST_GAP;
    last = typeof point[key] === "number" ? point : null;
    if (last) context[joined ? "lineTo" : "moveTo"](x(point.time), y(point[key]));
  }
  context.stroke();
}

function draw({ canvas, points, least }, now) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  const colour = (name) => getComputedStyle(document.body).getPropertyValue(name);
  const all = points.flatMap((point) => [point.target, point.reading]).filter(Number.isFinite);
  if (!all.length) return;
  const middle = (Math.max(...all) + Math.min(...all)) / 2;
  const half = Math.max(Math.max(...all) - middle, least / 2);
  const x = (time) => width * (1 - (now - time) / SECONDS);
  const y = (value) => 56 - (46 * (value - middle)) / half;

  context.fillStyle = colour("--rig");
  for (const point of points) context.fillRect(x(point.time) - 1, height - 20, 2, -18 * point.drive || 0.5);
  context.lineWidth = 2;
  context.strokeStyle = colour("--line");
  trace(context, points, "reading", x, y);
  context.strokeStyle = colour("--ink");
  context.lineWidth = 1.2;
  context.setLineDash([5, 4]);
  trace(context, points, "target", x, y);
  context.fillStyle = colour("--ink");
  context.font = "13px system-ui, sans-serif";
  for (const value of [middle + half, middle - half]) context.fillText(value.toFixed(0), 4, y(value) + 4);
}

export function showPlots(state) {
  const now = state.seen;
  for (const loop of LOOPS) {
    if (loop.points.at(-1)?.time > now + 1) loop.points = []; // the server's clock has started again
    loop.figure.hidden = Boolean(loop.needs) && !state.fitted[loop.needs];
    if (loop.figure.hidden || loop.points.at(-1)?.time >= now - 0.01) continue;
    const target = state.values[loop.target];
    let reading = typeof loop.reading === "string" ? state.values[loop.reading] : loop.reading(state);
    if (loop.circular && reading !== null && target !== null) reading -= 360 * Math.round((reading - target) / 360);
    loop.points.push({ time: now, target, reading, drive: state.values[loop.drive] });
    loop.points = loop.points.filter((point) => now - point.time < SECONDS);
    draw(loop, now);
  }
}
