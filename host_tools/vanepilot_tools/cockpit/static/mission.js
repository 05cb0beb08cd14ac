// Reads a QGC WPL mission or a QGroundControl plan. The numbers are MAVLink's MAV_CMD.

const [WAYPOINT, FENCE_CORNER, KEEP_OUT_CORNER] = [16, 5001, 5002];
const whole = (degrees) => Math.round(degrees * 1e7);

function asCourse(rows) {
  const course = { marks: [], fence: [], keep_out: [], warnings: [] };
  for (let at = 0; at < rows.length; at++) {
    const { command, params, lat, lon } = rows[at];
    if (command === WAYPOINT) course.marks.push([whole(lat), whole(lon), null]);
    else if (command === FENCE_CORNER || command === KEEP_OUT_CORNER) {
      const corners = rows.slice(at, at + params[0]).map((row) => [whole(row.lat), whole(row.lon)]);
      if (command === FENCE_CORNER) course.fence = corners;
      else course.keep_out.push(corners);
      at += Math.max(corners.length - 1, 0);
    } else throw new Error(`command ${command} cannot be loaded here`);
  }
  return course;
}

export function readWpl(text) {
  const [header, ...lines] = text.split(/[\r\n]+/);
  const rows = lines.map((line) => line.trim().split(/\s+/).map(Number)).map((cells) => ({ command: cells[3], params: cells.slice(4, 8), lat: cells[8], lon: cells[9] }));
  return asCourse(rows.slice(header.includes("110") ? 1 : 0));
}

export function readPlan(text) {
  const plan = JSON.parse(text);
  return asCourse(plan.mission.items.map(({ command, params }) => ({ command, params, lat: params[4], lon: params[5] })));
}
