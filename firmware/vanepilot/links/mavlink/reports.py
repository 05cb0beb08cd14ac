"""What the pilot tells a ground station, message by message, in MAVLink's units."""

from math import cos, sin

from vanepilot import __version__
from vanepilot.constant import const
from vanepilot.estimate.fix import bearing, size
from vanepilot.links.mavlink.vehicle import AUTO, HOLD, MANUAL, Vehicle
from vanepilot.maths import RADIAN, clamp, wrap
from vanepilot.protocols.mavlink import (
    ATTITUDE,
    AUTOPILOT_VERSION,
    GLOBAL_POSITION_INT,
    GPS_RAW_INT,
    HEARTBEAT,
    HOME_POSITION,
    MISSION_CURRENT,
    NAV_CONTROLLER_OUTPUT,
    SYS_STATUS,
    VFR_HUD,
    WIND,
    WIND_COV,
)

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    Fields = tuple[Any, ...] | None  # None if there is nothing to say

NAME = "vanepilot " + __version__
# Milliseconds from one to the next, on a link that has room.
PERIODS = {
    HEARTBEAT: 1000, GLOBAL_POSITION_INT: 500, ATTITUDE: 250, VFR_HUD: 500, SYS_STATUS: 1000,
    GPS_RAW_INT: 1000, WIND: 1000, WIND_COV: 1000, MISSION_CURRENT: 1000,
    NAV_CONTROLLER_OUTPUT: 1000, HOME_POSITION: 5000,
}  # fmt: skip
_SURFACE_BOAT = const(11)
_ARDUPILOT = const(3)
_CUSTOM_MODE = const(1)  # these three are flags of the base mode
_GUIDED = const(8)
_ARMED = const(128)
_STANDBY = const(3)
_ACTIVE = const(4)
_CRITICAL = const(5)
_NO_MISSION = const(1)  # these four are MISSION_STATE
_NOT_STARTED = const(2)
_UNDER_WAY = const(3)
_COMPLETE = const(5)
_FOLLOWED = const(1)  # these two are MISSION_CURRENT's mission_mode
_SUSPENDED = const(2)
_PROTOCOL = const(3)
# Float parameters; whole-number positions in missions, commands and targets; version 2; a fence.
_CAPABILITIES = const(2 | 4 | 8 | 256 | 8192 | 16384)
_UNKNOWN = const(0xFFFF)
_FIX_3D = const(3)
_NO_FIX = const(1)
_SENSORS = {"yaw_rate": 1, "heel": 2, "heading": 4, "lat": 32, "volts": 1 << 25}
_ALARMS = {"yaw_rate": "imu_gyro_lost", "heel": "imu_heel_lost", "heading": "imu_compass_lost"}
_NOT_KNOWN = float("nan")


def _heading(vehicle: Vehicle) -> float | None:
    """True, as far as the variation is known."""
    seen, navigator = vehicle.status.seen, vehicle.navigator()
    if navigator:
        return float(navigator.fix.heading % 360.0)
    if seen.heading is None:
        return seen.cog
    variation = vehicle.board.tables[0].given.get("boat.variation", seen.variation or 0.0)
    return float((seen.heading + variation) % 360.0)


def _boot_ms(vehicle: Vehicle) -> int:
    return vehicle.status.alarms.milliseconds() & 0xFFFFFFFF


def _hundredths(value: float | None, turn: int = _UNKNOWN) -> int:
    return _UNKNOWN if value is None else round(100 * abs(value)) % turn


def _heartbeat(vehicle: Vehicle) -> "Fields":
    mode, armed = vehicle.mode(), vehicle.is_armed()
    base = _CUSTOM_MODE | _ARMED * armed | _GUIDED * (mode not in (MANUAL, HOLD))
    state = _CRITICAL if vehicle.status.alarms.unheard() else _ACTIVE if armed else _STANDBY
    return mode, _SURFACE_BOAT, _ARDUPILOT * vehicle.as_ardupilot, base, state, _PROTOCOL


def _system(vehicle: Vehicle) -> "Fields":
    seen, alarms = vehicle.status.seen, vehicle.status.alarms.active
    healthy = sum(bit for name, bit in _SENSORS.items() if getattr(seen, name) is not None)
    fitted = healthy + sum(
        _SENSORS[name]
        for name, alarm in _ALARMS.items()
        if alarm in alarms and not healthy & _SENSORS[name]
    )
    fitted |= _SENSORS["lat"] * ("gps" in vehicle.board.inputs.sources)
    volts = _UNKNOWN if seen.volts is None else round(clamp(1000 * seen.volts, 0, _UNKNOWN - 1))
    amps = -1 if seen.amps is None else round(clamp(100 * seen.amps, 0, 32767))
    return fitted, fitted, healthy, 0, volts, amps, 0, 0, 0, 0, 0, 0, -1


def _gps(vehicle: Vehicle) -> "Fields":
    seen = vehicle.status.seen
    place = 1000 * _boot_ms(vehicle), seen.lat or 0, seen.lon or 0, 0, _UNKNOWN, _UNKNOWN
    fix = _NO_FIX if seen.lat is None else _FIX_3D
    return place + (_hundredths(seen.sog), _hundredths(seen.cog, 36000), fix, 255)


def _position(vehicle: Vehicle) -> "Fields":
    seen = vehicle.status.seen
    if seen.lat is None:
        return None
    speed, track = 100 * (seen.sog or 0.0), (seen.cog or 0.0) / RADIAN
    way = round(speed * cos(track)), round(speed * sin(track)), 0
    heading = _hundredths(_heading(vehicle), 36000)
    return (_boot_ms(vehicle), seen.lat, seen.lon, 0, 0) + way + (heading,)


def _attitude(vehicle: Vehicle) -> "Fields":
    """The pilot knows its rate of pitch, but not its angle."""
    seen = vehicle.status.seen
    degrees = seen.heel, 0.0, wrap(_heading(vehicle) or 0.0)
    rates = seen.roll_rate, seen.pitch_rate, seen.yaw_rate
    return (_boot_ms(vehicle),) + tuple((value or 0.0) / RADIAN for value in degrees + rates)


def _display(vehicle: Vehicle) -> "Fields":
    """The throttle is the share of full power that the rig may have."""
    seen = vehicle.status.seen
    speed = seen.sog if seen.sog is not None else seen.boat_speed
    throttle = round(100 * vehicle.status.power()) * vehicle.is_armed()
    return seen.aws or 0.0, speed or 0.0, 0.0, 0.0, round(_heading(vehicle) or 0.0) % 360, throttle


def _wind(vehicle: Vehicle) -> "Fields":
    """Where the true wind comes from, and its speed."""
    heading, wind = _heading(vehicle), vehicle.status.glance("best_true_wind")
    return None if heading is None or not wind else ((heading + wind[0]) % 360.0, wind[1], 0.0)


def _wind_vector(vehicle: Vehicle) -> "Fields":
    wind = _wind(vehicle)
    if not wind:
        return None
    towards = -wind[1] * cos(wind[0] / RADIAN), -wind[1] * sin(wind[0] / RADIAN)
    return (1000 * _boot_ms(vehicle),) + towards + (0.0, _NOT_KNOWN, _NOT_KNOWN, 0.0, 0.0, 0.0)


def _current(vehicle: Vehicle) -> "Fields":
    course, navigator = vehicle.course(), vehicle.navigator()
    total = course["mission"]["count"] if course.get("mission") else len(course.get("marks", ()))
    sailing = navigator and vehicle.mode() == AUTO
    state = (_COMPLETE if navigator.marks.is_over() else _UNDER_WAY) if sailing else _NOT_STARTED
    item = navigator.marks.mark + 1 if sailing else vehicle.current_item()
    if not total:
        return 0, _UNKNOWN, _NO_MISSION, 0
    return item - (not vehicle.as_ardupilot), total, state, _FOLLOWED if sailing else _SUSPENDED


def _next_mark(vehicle: Vehicle) -> "Fields":
    navigator = vehicle.navigator()
    if not navigator:
        return None
    fix, point = navigator.fix, navigator.marks.points[navigator.marks.index]
    north, east = point[0] - fix.north, point[1] - fix.east
    bearings = round(fix.heading % 360.0), round(bearing(north, east) % 360.0)
    return (0.0,) * 5 + bearings + (min(round(size(north, east)), _UNKNOWN),)


def _home(vehicle: Vehicle) -> "Fields":
    return vehicle.home and vehicle.home + (0, 0.0, 0.0, 0.0, 1.0) + (0.0,) * 6


def _version(_: Vehicle) -> "Fields":
    major, minor, patch = (int(part) for part in __version__.split(".")[:3])
    number = major << 24 | minor << 16 | patch << 8
    return _CAPABILITIES, 0, number, 0, 0, 0, 0, 0, b"vanepilo", b"", b""


REPORTS = {
    HEARTBEAT: _heartbeat, SYS_STATUS: _system, GPS_RAW_INT: _gps, GLOBAL_POSITION_INT: _position,
    ATTITUDE: _attitude, VFR_HUD: _display, WIND: _wind, WIND_COV: _wind_vector,
    MISSION_CURRENT: _current, NAV_CONTROLLER_OUTPUT: _next_mark, HOME_POSITION: _home,
    AUTOPILOT_VERSION: _version,
}  # fmt: skip
