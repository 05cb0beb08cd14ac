// The plan view, the dials, the numbers and the alarms.

import { $, element } from "./link.js";

const KNOT = 1852 / 3600;
const NOTHING = "—";
const MODES = { standby: "Standby", cruise: "Cruise", engaged: "Engaged", feather: "Feather", remote: "RC" };
const TURNS = { tack: "Tacking", gybe: "Gybing", irons: "In irons" };
const REFERENCES = { apparent: "", true: " true", compass: " compass" };
const WARNINGS = { gybe: "Gybe: mind the boom", "by the lee": "By the lee: the boom may come across" };

const known = (value) => typeof value === "number";
const sided = (angle) => (known(angle) ? `${Math.abs(angle).toFixed(0)}° ${angle < 0 ? "port" : "stbd"}` : NOTHING);
const bearing = (angle) => (known(angle) ? `${String(((Math.round(angle) % 360) + 360) % 360).padStart(3, "0")}°` : NOTHING);
const wind = (angle, speed) => (known(angle) || known(speed) ? [sided(angle), knots(speed)].map((part) => part.replace(" ", "\u00a0")).join(" ") : NOTHING);
const knots = (speed) => (known(speed) ? `${(speed / KNOT).toFixed(1)} kn` : NOTHING);

function turn(selector, angle) {
  $(selector).style.display = known(angle) ? "" : "none";
  if (known(angle)) $(selector).setAttribute("transform", `rotate(${angle})`);
}

let rotorAngle = 0;

function drawPlan({ values, reference, fitted }) {
  const course = { apparent: values.target, true: values.target, compass: values.target - values.heading };
  turn("#wind", values.wind);
  turn("#true-wind", values.twa);
  turn("#target", known(values.target) ? course[reference] : null);
  turn("#rig", fitted.band ? values.boom : null);
  // A blade that turns her to starboard trails to starboard.
  turn("#rudder", known(values.rudder) ? -values.rudder : null);
  rotorAngle = (rotorAngle - Math.sign(values.rotor_rpm) * Math.min(Math.abs(values.rotor_rpm) / 15, 35)) % 360;
  turn("#rotor", fitted.alpha ? rotorAngle : null);
}

function drawDial(selector, value, band, unit, digits) {
  $(selector).hidden = !band;
  if (!band) return;
  const top = band[0] + band[1];
  const at = (amount, radius) => {
    const angle = Math.PI * Math.min(Math.max(amount / top, -0.03), 1.03);
    return [-radius * Math.cos(angle), -radius * Math.sin(angle)];
  };
  const shape = (tag, attributes, text = "") => {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    Object.entries(attributes).forEach(([name, setting]) => made.setAttribute(name, setting));
    made.textContent = text;
    return made;
  };
  const arc = (from, to, radius) => `M${at(from, radius)}A${radius} ${radius} 0 0 1 ${at(to, radius)}`;
  const label = (amount) => shape("text", { x: at(amount, 53)[0], y: at(amount, 53)[1] + 2 }, +amount.toFixed(1));
  $(`${selector} svg`).replaceChildren(
    shape("path", { class: "band", d: arc(...band, 39) }),
    shape("path", { class: "scale", d: arc(0, top, 46) }),
    ...[0, ...band, top].map(label),
    shape("path", { class: "needle", d: known(value) ? `M${at(value, 24)}L${at(value, 44)}` : "" }),
    shape("text", { class: "reading", y: 4 }, known(value) ? value.toFixed(digits) + unit : NOTHING),
  );
}

function meterText({ meter, meter_by, values }) {
  if (!meter || !known(values.gain_pct)) return meter ?? NOTHING;
  return `${meter}: ${meter_by} ${values.gain_pct > 0 ? "+" : ""}${values.gain_pct.toFixed(1)}%`;
}

function list(selector, lines) {
  const text = JSON.stringify(lines);
  if ($(selector).dataset.shown === text) return; // so that a screen reader says it only once
  $(selector).dataset.shown = text;
  $(selector).replaceChildren(...lines.map((line) => element("li", { textContent: line })));
}

export function plainly(name) {
  const words = name.replaceAll("_", " ").replace(/^(imu|rc) /, (short) => short.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function showInstruments(state) {
  const { values, reference, fitted } = state;
  $("#mode").textContent = TURNS[state.turn] ?? MODES[state.mode] ?? state.mode;
  drawPlan(state);
  drawDial("#aoa-dial", values.aoa, fitted.band, "°", 0);
  drawDial("#alpha-dial", values.alpha, fitted.alpha && [0.9 * fitted.alpha, 1.1 * fitted.alpha], "", 1);
  const course = reference === "compass" ? bearing(values.target) : sided(values.target);
  $("#course").textContent = known(values.target) ? course + REFERENCES[reference] : NOTHING;
  $("#apparent").textContent = wind(values.wind, values.aws);
  $("#true").textContent = wind(values.twa, values.tws);
  $("#heading").textContent = bearing(values.heading);
  $("#volts").textContent = known(values.volts) ? `${values.volts.toFixed(1)} V` : NOTHING;
  $("#speed").textContent = knots(values.boat_speed);
  $("#heel").textContent = sided(values.heel);
  $("#power").textContent = state.mode === "standby" ? NOTHING : `${(100 * values.power).toFixed(0)}%`;
  $("#meter").textContent = meterText(state);

  const alarms = Object.entries(state.alarms).map(([name, cause]) => `${plainly(name)}: ${cause}`);
  if (state.warning) alarms.unshift(WARNINGS[state.warning] ?? state.warning);
  $("#alarms").hidden = !alarms.length;
  list("#alarms ul", alarms);
  $("#alarms small").textContent = alarms.length > 1 ? `${alarms.length} alarms` : "";
  const notes = Object.entries(state.notes).map(([part, note]) => `${plainly(part)}: ${note}`);
  // Several alarms get a line each above, so their whole text goes here.
  list("#notes", [...(alarms.length > 1 ? alarms : []), ...notes]);
}

// An old number must not be left where it could be taken for a live one.
export function blankInstruments() {
  $("#mode").textContent = "No link";
  document.querySelectorAll("dd, .reading").forEach((number) => (number.textContent = NOTHING));
  document.querySelectorAll(".needle").forEach((needle) => needle.remove());
}
