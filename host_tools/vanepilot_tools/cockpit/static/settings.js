// Edits the pilot's settings, from the table that the firmware itself describes.

import { $, attempt, element, give, request, tell } from "./link.js";

// What an owner can measure. They alone are enough to sail by.
const BASICS = [
  "boat.length", "boat.max_heel", "vane.height", "helm.rate", "helm.limit", "rig.kind", "rig.drive", "rig.rate", "rig.limit",
  "rotor.diameter", "rotor.alpha", "rotor.max_rpm", "rotor.spinup", "battery.volts",
];
const JUST_NOW_MS = 1500;
const RETRY_MS = 2000;

const undoable = [];
const editors = []; // each has its row, its label, its input, and whether that holds unsent typing
let queue = Promise.resolve();
let refusal = null; // the last value that was refused: why, and when
let [wanted, loaded, loading] = [null, null, false];

// One thing at a time, so that Undo and Save come after the change that the same tap has made.
const inTurn = (work) => (queue = queue.then(() => attempt(work)));
const shown = ({ value }) => (typeof value === "number" ? String(+value.toPrecision(6)) : (value ?? ""));

function typed(input) {
  const text = input.value.trim();
  const number = Number(text.replace(/^(-?\d+),(\d{1,2})$/, "$1.$2"));
  return text === "" ? null : Number.isFinite(number) ? number : text;
}

function commit(editor) {
  if (!editor.unsent) return;
  editor.unsent = false;
  const { row, input, wrong } = editor;
  const value = typed(input);
  inTurn(async () => {
    try {
      await give("set", row.name, value);
      undoable.push([row.name, row.is_set ? row.value : null]);
      Object.assign(row, { value: value ?? row.value, is_set: value !== null });
      wrong.textContent = "";
    } catch (error) {
      refusal = { error, at: performance.now() };
      wrong.textContent = error.message;
      throw error;
    } finally {
      loaded = null;
    }
  });
}

function addEditor(row, place) {
  const isChoice = typeof row.allowed[0] === "string" && row.unit !== "talker";
  const input = isChoice
    ? element("select", {}, ...row.allowed.map((word) => element("option", { textContent: word })))
    : element("input", { type: "text", inputMode: row.allowed[0] >= 0 ? "decimal" : "text", placeholder: "default" });
  if (place.id === "rows") input.name = row.name;
  else input.dataset.setting = row.name;
  const [low, high] = row.allowed;
  const range = typeof low === "string" ? "" : ` (${+low.toPrecision(6)} to ${+high.toPrecision(6)} ${row.unit}`.trimEnd() + ")";
  const wrong = element("small", { className: "wrong" });
  const label = element("label", {}, element("span", { textContent: row.name }), input, element("small", { textContent: row.help + range }), wrong);
  const editor = { row, label, input, wrong, unsent: false };
  input.addEventListener("input", () => ([editor.unsent, refusal, $("#undo").disabled] = [true, null, false]));
  input.addEventListener("change", () => commit(editor));
  input.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") [input.value, editor.unsent] = [shown(editor.row), false];
  });
  place.append(label);
  editors.push(editor);
}

function filter() {
  const text = $("#filter").value.toLowerCase();
  for (const label of $("#rows").children) label.hidden = !label.textContent.toLowerCase().includes(text);
}

// All of them, because one change can move every default that follows from it.
async function load() {
  const rows = await request("settings", undefined, 20000);
  if ($("#wiring-too input").checked) rows.push(...(await request("wiring", undefined, 20000)));
  if (loaded === null) return; // a change has been made meanwhile
  for (const row of rows.filter(({ name }) => !editors.some((editor) => editor.row.name === name))) {
    addEditor(row, $("#rows"));
    if (BASICS.includes(row.name)) addEditor(row, $("#basics"));
  }
  for (const editor of editors) {
    editor.row = rows.find(({ name }) => name === editor.row.name) ?? editor.row;
    editor.label.classList.toggle("changed", editor.row.is_set);
    if (!editor.unsent && editor.input.value !== shown(editor.row)) editor.input.value = shown(editor.row);
  }
  filter();
}

// Gives the refusal of a value that was typed just before this tap, once.
function justRefused() {
  const error = refusal && performance.now() - refusal.at < JUST_NOW_MS ? refusal.error : null;
  refusal = null;
  return error;
}

function save() {
  editors.forEach(commit); // a phone may not leave the box when a button is tapped
  inTurn(async () => {
    const error = justRefused();
    if (error) throw error;
    await give("save");
    tell("Saved");
  });
}

function undo() {
  editors.forEach(commit);
  inTurn(async () => {
    if (justRefused() || !undoable.length) return;
    await give("set", ...undoable.at(-1));
    undoable.pop();
    loaded = null;
  });
}

$("#filter").addEventListener("input", filter);
$("#filter").addEventListener("keydown", ({ key, target }) => key === "Escape" && filter((target.value = "")));
$("#wiring-too input").addEventListener("change", () => (loaded = null));
$("#save").addEventListener("click", save);
$("#save-basics").addEventListener("click", save);
$("#undo").addEventListener("click", undo);

export function showSettings({ unsaved, revision, links, board, paired }) {
  $("#wiring-too").hidden = !board;
  $("#undo").disabled = !undoable.length && !editors.some(({ unsent }) => unsent) && !loading && loaded !== null;
  $("#unsaved").textContent = unsaved.length ? `Not saved: ${unsaved.join(", ")}` : "Everything is saved. Empty a box for its default.";
  // Another device, or a restart, may have changed them.
  wanted = JSON.stringify([revision, links, unsaved]);
  if (loading || loaded === wanted || !paired || !($("#settings").open || $("#set-up").open)) return;
  [loading, loaded] = [true, wanted];
  queue
    .then(() => ((loaded = wanted), load()))
    .catch(() => new Promise((done) => setTimeout(done, RETRY_MS)).then(() => (loaded = null)))
    .finally(() => (loading = false));
}
