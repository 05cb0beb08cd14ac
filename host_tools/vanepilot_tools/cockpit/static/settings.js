// Edits the pilot's settings, from the table that the firmware itself describes.

import { $, element, order, request, tell } from "./link.js";

const undoable = [];

function editor(row) {
  if (row.unit === "talker") return element("input", { type: "text", value: row.value, placeholder: "any" });
  if (typeof row.allowed[0] === "string") {
    const select = element("select", {}, ...row.allowed.map((word) => element("option", { textContent: word })));
    return Object.assign(select, { value: row.value });
  }
  const value = +row.value.toPrecision(4);
  return element("input", { type: "text", inputMode: "decimal", value, placeholder: "default" });
}

function typed(input) {
  const text = input.value.trim();
  const number = Number(text.replace(/^(-?\d+),(\d{1,2})$/, "$1.$2"));
  return text === "" ? null : Number.isFinite(number) ? number : text;
}

function rowFor(row) {
  const input = Object.assign(editor(row), { name: row.name });
  input.addEventListener("change", async () => {
    if (await order("set", row.name, typed(input))) undoable.push([row.name, row.is_set ? row.value : null]);
    await load();
  });
  const [low, high] = row.allowed;
  const range = typeof low === "string" ? "" : ` (${+low.toPrecision(6)} to ${+high.toPrecision(6)} ${row.unit}`.trimEnd() + ")";
  const name = element("span", { textContent: row.name });
  return element("label", { className: row.is_set ? "changed" : "" }, name, input, element("small", { textContent: row.help + range }));
}

function filter() {
  const wanted = $("#filter").value.toLowerCase();
  for (const row of $("#rows").children) row.hidden = !row.textContent.toLowerCase().includes(wanted);
}

// All of them, because one change can move every default that follows from it.
async function load() {
  try {
    const rows = await request("settings", undefined, 20000);
    const editing = document.activeElement.name;
    $("#rows").replaceChildren(...rows.map(rowFor));
    filter();
    [...$("#rows").querySelectorAll("[name]")].find((input) => input.name === editing)?.focus();
  } catch (error) {
    tell(error.message);
  }
  $("#undo").disabled = !undoable.length;
}

$("#settings").addEventListener("toggle", () => $("#settings").open && load());
$("#filter").addEventListener("input", filter);
$("#save").addEventListener("click", async () => (await order("save")) && tell("Saved"));
$("#undo").addEventListener("click", async () => {
  if (await order("set", ...undoable.at(-1))) undoable.pop();
  await load();
});

export function showSettings({ unsaved }) {
  $("#unsaved").textContent = unsaved.length ? `Not saved: ${unsaved.join(", ")}` : "Everything is saved. Empty a box for its default.";
}
