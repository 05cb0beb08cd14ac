// Opens a course file by its content, in the phone, because a board has no room for a parser.

import { readGpx } from "./gpx.js";
import { readPlan, readWpl } from "./mission.js";

const LARGEST = 20e6; // bytes

function decode(bytes) {
  const utf16 = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()] ?? (bytes[1] === 0 && "utf-16le");
  try {
    return new TextDecoder(utf16 || "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export const textOf = async (file) => decode(new Uint8Array(await file.arrayBuffer())).trim();

// Gives the course and its warnings, or else the names of the `routes` to choose from.
export async function readCourse(file, route) {
  if (file.size > LARGEST) throw new Error(`${file.name} is too large to be a course`);
  const text = await textOf(file);
  try {
    if (text.startsWith("{")) return readPlan(text);
    if (/^\W*QGC\W+WPL/im.test(text.slice(0, 2000))) return readWpl(text);
    if (text.includes("<gpx")) return readGpx(text.slice(text.indexOf("<gpx")), route);
    throw new Error("it is neither GPX nor a QGC WPL mission nor a QGroundControl plan");
  } catch (error) {
    throw new Error(`${file.name}: ${error.message}`);
  }
}
