// The simulated boat's weather and fault switches.

import { plainly } from "./instruments.js";
import { $, attempt, element, request } from "./link.js";

const panel = $("#rehearse");
const send = (control, value) => attempt(() => request("sim", { control, value }));

panel.addEventListener("input", ({ target }) => {
  send(target.name, target.type === "checkbox" ? target.checked : target.valueAsNumber);
});
panel.addEventListener("click", ({ target }) => target.matches("button") && send(target.name, null));

export function showRehearsal({ sim }) {
  panel.hidden = !sim;
  if (!sim) return;
  for (const slider of panel.querySelectorAll("[type=range]")) {
    slider.previousElementSibling.value = +sim[slider.name].toFixed(1);
    if (slider !== document.activeElement) slider.value = sim[slider.name];
  }
  if (!$("#faults").children.length) {
    const switchFor = (name) => element("label", {}, element("input", { type: "checkbox", name }), plainly(name));
    $("#faults").append(...Object.keys(sim.faults).map(switchFor));
  }
  for (const box of panel.querySelectorAll("[type=checkbox]")) {
    if (box !== document.activeElement) box.checked = sim.faults[box.name];
  }
}
