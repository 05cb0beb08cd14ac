"""Checks a MAVLink mission, lists its marks in order, and warns of what is not obeyed."""

from collections import Counter

from vanepilot.guidance.areas import FENCE_RETURN, RALLY_POINT
from vanepilot.guidance.items import (
    DELAY,
    JUMP,
    JUMP_TO_TAG,
    LAND,
    LAST_NAVIGATION,
    LOITER_FOR_EVER,
    LOITER_TIME,
    LOITER_TURNS,
    PLACES,
    RETURN_HOME,
    SPLINE_WAYPOINT,
    TAG,
    TAKE_OFF,
    WAYPOINT,
    steps,
)
from vanepilot_tools.course import Course, Position, Row, Stop, metres, offset
from vanepilot_tools.course_formats import mission_fence
from vanepilot_tools.course_formats.course_file import CourseFile
from vanepilot_tools.course_formats.mission_item import Item
from vanepilot_tools.errors import UserError

_CHANGE_SPEED, _ENABLE_FENCE = 178, 207  # MAV_CMD, in MAVLink's common.xml
_MOST_STEPS = 10_000  # that are listed. The pilot sails any number
_JUMPS = (JUMP, JUMP_TO_TAG)
_HOLDS = (LOITER_FOR_EVER, LOITER_TIME, DELAY)
_SIDES = {0: None, -1: "port", 1: "starboard"}
_PLACES_OF_SAFETY = {FENCE_RETURN: "the fence's return point", RALLY_POINT: "a rally point"}
_PASSED_OVER = {
    TAKE_OFF: "a take-off",
    _CHANGE_SPEED: "a change of speed",
    _ENABLE_FENCE: "switching the fence, which is always on,",
}


def _target(jump: Item, items: list[Item]) -> int:
    wanted = jump.params[0]
    if jump.command == JUMP:
        kind, found = "row", [at for at, item in enumerate(items) if item.number == wanted]
    else:
        tags = [(at, item.params[0]) for at, item in enumerate(items) if item.command == TAG]
        kind, found = "tag", [at for at, tag in tags if tag == wanted]
    if len(found) != 1:
        trouble = "is there more than once" if found else "is not a step of the mission"
        raise UserError(f"{jump.where}: it jumps to {kind} {wanted:g}, which {trouble}")
    return found[0]


def _met(items: list[Item], repeats_inner_laps: bool = True) -> list[int]:
    """The index of each row as it is met, with the jumps followed, and an endless one not."""
    met: list[int] = []
    taken = Counter[int]()
    at = 0
    while at < len(items) and len(met) < _MOST_STEPS:
        item = items[at]
        met.append(at)
        if item.command == LOITER_FOR_EVER:
            break
        if item.command in _JUMPS:
            target, repeats = _target(item, items), item.params[1]
            if repeats < 0 and target <= at:
                break
            if repeats < 0 or taken[at] < repeats:
                taken[at] += 1
                at = target
                continue
            if repeats_inner_laps:
                taken[at] = 0
        at += 1
    return met


def _check(item: Item) -> None:
    # To pass over a place that is to be steered for would send the boat by another way.
    stays = item.command in (RETURN_HOME, TAKE_OFF, DELAY)
    if item.command in PLACES and item.is_placed:
        item.place()
    elif item.command < LAST_NAVIGATION and item.is_placed and not stays:
        raise UserError(f"{item.where}: command {item.command} is not one the pilot can sail")


def _not_obeyed(item: Item, home: Item | None) -> list[str]:
    """Each thing that the row asks for, and that the pilot will not do."""
    command, first = item.command, item.params[0]
    found = [] if item.continues else ["the pilot does not pause here for an order to go on"]
    waits = command in _HOLDS or (command in (WAYPOINT, SPLINE_WAYPOINT) and first > 0)
    if command not in (*PLACES, *_HOLDS, RETURN_HOME, *_JUMPS, TAG):
        found.append(f"{_PASSED_OVER.get(command, f'command {command}')} is passed over")
    if command == DELAY and first < 0:
        found.append("the pilot cannot wait for a time of day")
    if command == RETURN_HOME and not home:
        found.append("the file gives no home, so the boat returns to where it starts")
    if command in PLACES and not (item.is_placed or waits):
        found.append("it has no position, so it is not a mark")
    if command == WAYPOINT and (item.params[1] or abs(item.params[2]) not in (0, 1)):
        found.append("its own radius is not used: nav.radius applies to every mark")
    if command == LOITER_TURNS:
        found.append(f"the pilot cannot circle {first:g} times here, and sails straight on")
    if command == SPLINE_WAYPOINT:
        found.append("the pilot sails straight legs, not a curve")
    if command == LAND and item.is_placed:
        found.append("the landing is sailed as an ordinary mark")
    return found


def _warnings(orders: list[Item], met: list[int], home: Item | None) -> list[str]:
    warnings, reached = [], set(met)
    for at, item in enumerate(orders):
        never = ["it is never reached, because of a jump or an endless loiter before it"]
        troubles = _not_obeyed(item, home) if at in reached else never
        warnings += [f"{item.where}: {trouble}" for trouble in troubles]
    if met != _met(orders, repeats_inner_laps=False):
        warnings.append(
            "an inner jump makes its laps afresh on each outer lap. "
            "ArduPilot from before April 2025 makes them only once"
        )
    return warnings


def _renumbered(item: Item, orders: list[Item]) -> Item:
    """The pilot numbers its items from 1, whatever the file calls them."""
    if item.command != JUMP:
        return item
    return item._replace(given=(_target(item, orders) + 1.0, *item.given[1:]))


def _add_the_marks(course: Course, met: list[int]) -> None:
    """The pilot's own code finds them, in the rows that are met."""
    met = [at for at in met if course.items[at][0] not in _JUMPS]
    unknown = (0, 0)  # where the boat starts
    for step in steps([course.items[at] for at in met], 1, unknown, course.home() or unknown):
        if step and step.position != unknown:
            gate = (step.position, step.other_end) if step.other_end else None
            place = _middle(*gate) if gate else step.position
            course.marks.append((*place, _SIDES[step.way]))
            course.stops.append(Stop(met[step.number - 1] + 1, step.hold, gate))


def _middle(one: Position, other: Position) -> Position:
    north, east = metres(one, other)
    return offset(one, north / 2, east / 2)


def read_mission(items: list[Item], home: Item | None) -> CourseFile:
    home = home if home and home.is_placed else None
    areas = mission_fence.read_areas([i for i in items if i.command in mission_fence.COMMANDS])
    unused = [item for item in items if item.command in _PLACES_OF_SAFETY]
    beside = (*mission_fence.COMMANDS, *_PLACES_OF_SAFETY)
    orders = [item for item in items if item.command not in beside]
    for item in orders:
        _check(item)
    met = _met(orders)
    course = Course(
        [],
        areas.course.fence,
        areas.course.keep_out,
        items=[_renumbered(item, orders).row() for item in orders],
        areas=[item.row() for item in items if item.command in beside],
        home_item=home.row() if home else None,
        names={number: item.name for number, item in enumerate(orders, 1) if item.name},
    )
    _add_the_marks(course, met)
    warnings = [f"{item.where}: {_PLACES_OF_SAFETY[item.command]} is not used" for item in unused]
    return CourseFile(course, _warnings(orders, met, home) + warnings + areas.warnings)


def from_rows(rows: list[Row], areas: list[Row], home: Row | None) -> CourseFile:
    """As a board stores them."""
    items = [Item.from_row(row, n, f"item {n}") for n, row in enumerate(rows, 1)]
    items += [Item.from_row(row, None, "the fence") for row in areas]
    return read_mission(items, Item.from_row(home, 0, "home") if home else None)
