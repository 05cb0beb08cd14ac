// Keeps the page up to date, and turns buttons and keys into orders.

import { showChart } from "./chart.js";
import { blankInstruments, showInstruments } from "./instruments.js";
import { $, order, request } from "./link.js";
import { showPlots } from "./plots.js";
import { showRehearsal } from "./rehearse.js";
import { showSettings } from "./settings.js";

const STALE_MS = 1500;
const POLL_MS = 150;
const CONFIRM_MS = 3000;
const KEYS = { e: "engage", w: "engage_true", h: "engage_compass", c: "cruise", f: "feather", t: "tack", g: "gybe", s: "standby" };
const ENGAGED_BY = { apparent: "engage", true: "engage_true", compass: "engage_compass" };

const buttons = [...document.querySelectorAll("[data-order]")];
let trueAt = -Infinity; // when the boat was as the page shows her
let trouble = null;

const isStale = () => performance.now() - trueAt > STALE_MS;

function checkLink() {
  const stale = isStale();
  document.body.classList.toggle("stale", stale);
  for (const button of buttons) button.disabled = stale && !["standby", "feather"].includes(button.dataset.order);
  if (stale) {
    blankInstruments();
    $("#link").textContent = `Link lost: ${trouble ?? "no fresh readings"}. The pilot may still be steering.`;
  }
}

async function poll() {
  try {
    const asked = performance.now();
    const state = await request("state", undefined, STALE_MS);
    trueAt = asked - 1000 * state.age;
    trouble = state.trouble;
    $("#name").textContent = state.name;
    if (!isStale()) {
      [showInstruments, showChart, showPlots, showRehearsal, showSettings].forEach((show) => show(state));
      const active = state.navigation && state.mode === "engaged" ? (state.navigation.on_station ? "hold_station" : "sail_course") : state.mode === "engaged" ? ENGAGED_BY[state.reference] : state.mode;
      for (const button of buttons) button.classList.toggle("on", button.dataset.order === active);
    }
  } catch (error) {
    [trueAt, trouble] = [-Infinity, error.message];
  }
  checkLink();
  setTimeout(poll, POLL_MS);
}

function press(button) {
  // A tack or a gybe takes two presses, so that a stray one cannot swing the boom.
  const armed = button.classList.contains("armed");
  for (const each of buttons) each.classList.remove("armed");
  if ("confirm" in button.dataset && !armed) {
    button.classList.add("armed");
    clearTimeout(button.disarming);
    button.disarming = setTimeout(() => button.classList.remove("armed"), CONFIRM_MS);
    return;
  }
  const { order: verb, degrees } = button.dataset;
  order(verb, ...(degrees ? [Number(degrees)] : []));
}

function setTheme(night) {
  document.body.classList.toggle("night", night);
  $("#theme").textContent = night ? "Day" : "Night";
  localStorage.setItem("night", night);
}

for (const button of buttons) button.addEventListener("click", () => press(button));
$("#theme").addEventListener("click", () => setTheme(!document.body.classList.contains("night")));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return $("#standby").click();
  if (event.repeat || event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select")) return;
  const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const key = event.key.toLowerCase();
  if (way) $(`[data-degrees="${way * (event.shiftKey ? 10 : 1)}"]`).click();
  else if (key === "n") $("#theme").click();
  else if (Object.hasOwn(KEYS, key)) $(`[data-order="${KEYS[key]}"]`).click();
});

setTheme(localStorage.getItem("night") === "true");
setInterval(checkLink, 200);
poll();
