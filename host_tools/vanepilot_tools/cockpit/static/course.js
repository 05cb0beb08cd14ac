// The stored course: loading one from a file, and choosing the mark to start at.

import { readCourse } from "./course_file.js";
import { $, attempt, element, give, request, showList, tell } from "./link.js";

const NONE = { marks: [], fence: [], keep_out: [] };
let course = NONE;
let fetched = null;
let nextMark = 0;

export const storedCourse = () => course;
// Unless a mark is typed, a course that was broken off is resumed.
export const firstMark = () => Math.round(Number($("#first-mark").value)) || nextMark || 1;
export const startedCourse = () => ($("#first-mark").value = "");

async function load(file, route) {
  const { routes, warnings, ...read } = await readCourse(file, route);
  const choice = (name, index) => element("button", { textContent: name, onclick: () => attempt(() => load(file, index)) });
  $("#routes").replaceChildren(...(routes ?? []).map(choice));
  if (routes) return tell("The file has several routes. Choose the one to sail.");
  await give("course", read);
  showList("#warnings", warnings);
  tell(warnings.length ? "The course is stored. Read its warnings before you sail." : "The course is stored.");
}

$("#course-file").addEventListener("change", ({ target }) => {
  const [file] = target.files;
  if (file) attempt(() => load(file)).then(() => (target.value = ""));
});

export function showCourse({ next_mark, course_revision, links, paired }) {
  nextMark = next_mark ?? 0;
  const { marks, fence } = course;
  const summary = `${marks.length} marks are stored, ${fence.length ? "inside a fence" : "with no fence"}. Press Course twice to sail them.`;
  $("#stored").textContent = marks.length ? summary : "No course is stored. Load a GPX route, a mission or a plan.";
  const wanted = `${course_revision} ${links}`;
  if (fetched === wanted || !paired) return;
  fetched = wanted;
  request("course", undefined, 20000).then(
    (stored) => (course = { ...NONE, ...stored }),
    () => setTimeout(() => (fetched = null), 3000),
  );
}
