"""Where the boat is, in metres from an origin, and what tide and leeway add to its velocity."""

from math import atan2, cos, sin, sqrt

from vanepilot.constant import const
from vanepilot.maths import RADIAN, limit, smooth, wrap
from vanepilot.signals import Readings

METRES = const(0.0111195)  # in 1e-7 of a degree of latitude
_HALF_TURN = const(1_800_000_000)  # 1e-7 degrees
LOST_AFTER = const(7.0)  # seconds: a GPS may speak only once in five
_FIX_ERROR = const(15.0)  # metres
_AT_REST = const(0.5)  # m/s
_LONGEST_AT_REST = const(20.0)  # seconds for which a fix that does not change is believed
_RUN_TO_RETURN = const(2)  # fixes, before a GPS that was lost is believed again
_RUN_TO_OVERRULE = const(10)  # fixes in a row, before the GPS overrules a position with fewer
_TIDE_SECONDS = const(40.0)
_LEEWAY_SECONDS = const(90.0)
# With no compass: degrees between track and reckoned heading that show sternway or a spin,
# and the seconds that the heading then takes to settle.
_ASTRAY = const(60.0)
_SETTLES = const(10.0)

# 1e-7 degrees; MicroPython allocates memory for a larger number.
_LARGEST_SMALL_INT = const(0x3FFFFFFF)
_LEAST_TRACK_SPEED = const(0.2)  # m/s; any slower, the GPS's course is noise
_TRACK_FILTER = const(3.0)  # seconds in which the heading follows the track, with no compass
_LONGEST_STEP = const(2.0)  # seconds of learning that one fix may count for
_FIX_GAIN = const(0.4)  # share of the position's error that is corrected each second
_MOST_COG_AND_SOG = const(400.0)  # degrees plus m/s; a larger sum, or NaN, is not a real reading
_MOST_RESIDUAL = const(2.0)  # m/s of velocity error that one fix may count for
_FIRST_TIDE_SECONDS = const(3.0)  # the tide's filter starts this short, to find the tide quickly
_LEAST_LEEWAY_SPEED = const(0.5)  # m/s; keeps the angle of drift finite at rest
_MOST_LEEWAY = const(15.0)  # degrees
_DEVIATION_SHARE = const(0.5)  # of the rate at which leeway is learnt
_BEAT_TO_RUN = const(135.0)  # degrees of true wind angle


class Origin:
    def __init__(self, lat: int, lon: int, east_scale: float) -> None:
        self.lat = lat
        self.lon = lon
        self.east_scale = east_scale

    def metres(self, lat: int, lon: int) -> tuple[float, float]:
        """The subtraction is in whole numbers, since a board's floats would lose whole metres."""
        east = lon - self.lon
        if abs(east) > _LARGEST_SMALL_INT:  # across the date line
            east = wrap_longitude(east)
        return (lat - self.lat) * METRES, east * self.east_scale


def origin_at(lat: int, lon: int) -> Origin:
    return Origin(lat, lon, METRES * cos(lat * 1e-7 / RADIAN))


def wrap_longitude(lon: int) -> int:
    return (lon + _HALF_TURN) % (2 * _HALF_TURN) - _HALF_TURN


def bearing(north: float, east: float) -> float:
    return atan2(east, north) * RADIAN


def size(north: float, east: float) -> float:
    return sqrt(north * north + east * east)


class Fix:
    def __init__(self, origin: Origin, place: tuple[float, float], leeway: float) -> None:
        self.origin = origin
        self.leeway = leeway
        self.north, self.east = place
        self.age = 0.0  # seconds since a fix was believed
        self.jumping = False
        self.unsure = 0.0  # seconds until the heading can be believed again
        self.tide_north = 0.0
        self.tide_east = 0.0
        self.heading = 0.0
        self.speed = 0.0
        self._watched = 0.0
        self._going = 0.0
        self._north_rate = 0.0
        self._east_rate = 0.0
        self._last: tuple[int, int] | None = None
        self._unchanged = 0.0  # seconds since the GPS gave a different fix
        self._run = 0  # different fixes in a row that have agreed with each other
        self._longest_run = 0  # that was believed
        self.deviation = 0.0  # what must be added to the compass, the variation included

    def start_from(self, seen: Readings, variation: float) -> None:
        """`variation` is used if the instruments give none."""
        self.deviation = variation if seen.variation is None else seen.variation
        self.speed = seen.boat_speed or 0.0
        self.heading = seen.cog or 0.0

    def move_to(self, lat: int, lon: int) -> None:
        self.north, self.east = self.origin.metres(lat, lon)

    def position(self) -> tuple[int, int]:
        origin = self.origin
        lon = origin.lon + round(self.east / origin.east_scale)
        lat = origin.lat + round(self.north / METRES)
        return lat, wrap_longitude(lon)

    def move_the_origin(self, origin: Origin) -> None:
        self.north, self.east = origin.metres(*self.position())
        self.origin = origin

    def velocity(self, heading: float, twa: float, speed: float) -> tuple[float, float]:
        """Over the ground. The boat makes most leeway on a beat, and none on a run."""
        slip = self.leeway * _slipping(twa)
        track = (heading + slip) / RADIAN
        return speed * cos(track) + self.tide_north, speed * sin(track) + self.tide_east

    def reckon(
        self, seen: Readings, compass: float | None, turn: float, twa: float, dt: float
    ) -> None:
        """`turn` is the boat's rate of turn, in deg/s."""
        if seen.boat_speed is not None:
            self.speed = abs(seen.boat_speed)
        if compass is not None:
            self.heading = compass + self.deviation
            self.unsure = 0.0
        else:  # the track over the ground must stand in for the compass
            self.heading = wrap(self.heading + turn * dt)
            self.unsure = max(self.unsure - dt, 0.0)
            if seen.cog is not None and abs(seen.cog) <= 360.0 and self.speed > _LEAST_TRACK_SPEED:
                gap = wrap(seen.cog - self.leeway * _slipping(twa) - self.heading)
                self._going += dt
                self.heading += gap * dt / min(self._going, _TRACK_FILTER)
                if abs(gap) > _ASTRAY:
                    self.unsure = _SETTLES
        self._north_rate, self._east_rate = north, east = self.velocity(
            self.heading, twa, self.speed
        )
        self.north += north * dt
        self.east += east * dt
        self.age += dt
        self._unchanged += dt

    @property
    def lost(self) -> bool:
        return self.age > LOST_AFTER

    def _is_news(self, fix: tuple[int, int]) -> bool:
        """A receiver at rest may repeat itself, but so does one that has frozen."""
        if fix != self._last:
            return True
        return not self.lost and self._unchanged < _LONGEST_AT_REST and self.speed <= _AT_REST

    def _follow_the_gps(self, fix: tuple[int, int]) -> None:
        """Count how many fixes in a row have moved on from each other as a boat's could."""
        if fix == self._last:
            return
        north, east = self.origin.metres(*fix)
        before = self.origin.metres(*self._last) if self._last else (north, east)
        steady = self._unchanged < LOST_AFTER and self._is_within_reach(
            north - before[0], east - before[1], self._unchanged
        )
        self._run = self._run + 1 if steady else 1
        self._last = fix
        self._unchanged = 0.0

    def _is_within_reach(self, north: float, east: float, seconds: float) -> bool:
        return size(north, east) < _FIX_ERROR + 2 * self.speed + seconds * (_AT_REST + self.speed)

    def correct(self, seen: Readings, twa: float, learning: bool) -> None:
        """Take a new fix, unless it is further from the reckoning than the boat can have gone."""
        if seen.lat is None or seen.lon is None or not self._is_news((seen.lat, seen.lon)):
            return
        self._follow_the_gps((seen.lat, seen.lon))
        if self.lost and self._run < _RUN_TO_RETURN:
            return
        north, east = self.origin.metres(seen.lat, seen.lon)
        north, east = north - self.north, east - self.east
        dt = min(self.age, _LONGEST_STEP)
        # A receiver's first fixes can be far out, and then it is the reckoning that is wrong.
        outvoted = self._longest_run < _RUN_TO_OVERRULE <= self._run
        self.jumping = not (self._is_within_reach(north, east, self.age) or outvoted)
        if self.jumping:
            return
        learning = learning and not self.lost
        self._longest_run = max(self._longest_run, self._run)
        share = min(_FIX_GAIN * self.age, 1.0)
        self.age = 0.0
        self.north += share * north
        self.east += share * east
        if not learning:
            return
        north, east = _FIX_GAIN * north, _FIX_GAIN * east  # the speed that the reckoning lacks
        if (
            seen.cog is not None
            and seen.sog is not None
            and abs(seen.cog) + seen.sog < _MOST_COG_AND_SOG
        ):
            track = seen.cog / RADIAN
            north = seen.sog * cos(track) - self._north_rate
            east = seen.sog * sin(track) - self._east_rate
        self._learn(limit(north, _MOST_RESIDUAL), limit(east, _MOST_RESIDUAL), twa, dt)

    def _learn(self, north: float, east: float, twa: float, dt: float) -> None:
        """A tack tells them apart: tide stays, leeway changes sides, deviation follows the bow."""
        self._watched += dt
        seconds = min(_FIRST_TIDE_SECONDS + self._watched, _TIDE_SECONDS)
        self.tide_north += smooth(0.0, north, seconds, dt)
        self.tide_east += smooth(0.0, east, seconds, dt)
        heading = self.heading / RADIAN
        aside = (
            RADIAN
            * (east * cos(heading) - north * sin(heading))
            / max(self.speed, _LEAST_LEEWAY_SPEED)
        )
        aside *= dt / _LEEWAY_SECONDS
        self.leeway = limit(self.leeway + aside * _slipping(twa), _MOST_LEEWAY)
        self.deviation += _DEVIATION_SHARE * aside


def _slipping(twa: float) -> float:
    """The boat's leeway to starboard, as a share of what it is on a beat."""
    return (twa - 180.0 if twa > 0.0 else twa + 180.0) / _BEAT_TO_RUN
