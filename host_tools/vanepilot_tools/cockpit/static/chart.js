// The course from above, north up: marks, fence, laylines and her track.

import { $ } from "./link.js";

const LONGEST_TRACK = 3000;
let track = [];

export function showChart({ navigation }) {
  $("#chart").hidden = !navigation;
  if (!navigation) return void (track = []);
  const { place, heading, goal, marks, edges, laylines } = navigation;
  const doing = navigation.on_station ? "On station" : `For mark ${navigation.mark}`;
  $("#chart figcaption").textContent = `${doing}: ${navigation.distance_m.toFixed(0)} m. North is up; dashes are laylines.`;
  const last = track.at(-1);
  if (!last || Math.hypot(place[0] - last[0], place[1] - last[1]) > 1) track = [...track.slice(-LONGEST_TRACK), place];

  const canvas = $("#chart canvas");
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  const all = [place, ...track, ...marks, ...edges.flat()];
  const [norths, easts] = [0, 1].map((axis) => all.map((point) => point[axis]));
  const middle = (values) => (Math.max(...values) + Math.min(...values)) / 2;
  const span = (values) => Math.max(Math.max(...values) - Math.min(...values), 30);
  const scale = 0.88 * Math.min(height / span(norths), width / span(easts));
  const [midNorth, midEast] = [middle(norths), middle(easts)];
  const at = ([north, east]) => [width / 2 + scale * (east - midEast), height / 2 - scale * (north - midNorth)];
  const along = ([north, east], bearing, pixels) => {
    const angle = (bearing * Math.PI) / 180;
    return [north + (pixels / scale) * Math.cos(angle), east + (pixels / scale) * Math.sin(angle)];
  };
  const colour = (name) => getComputedStyle(document.body).getPropertyValue(name);
  const line = (points, name, dashes = []) => {
    Object.assign(context, { strokeStyle: colour(name), lineWidth: 2 }).setLineDash(dashes);
    context.beginPath();
    points.forEach((point) => context.lineTo(...at(point)));
    context.stroke();
  };
  edges.forEach((edge) => line(edge, "--ink"));
  laylines.forEach((bearing) => line([goal, along(goal, bearing, -height / 2)], "--soft", [5, 5]));
  line(track, "--line");
  line([along(place, heading + 150, 9), along(place, heading, 10), along(place, heading - 150, 9)], "--rig");
  Object.assign(context, { font: "bold 15px system-ui, sans-serif", fillStyle: colour("--ink") });
  for (const mark of marks) {
    const [x, y] = at(mark);
    context.fillRect(x - 4, y - 4, 8, 8);
    context.fillText(mark[3], x + 8, y - 4);
  }
}
