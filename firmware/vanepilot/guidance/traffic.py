"""The ships and marks that AIS has reported, and how near each will come."""

from math import cos, sin

from vanepilot.constant import const
from vanepilot.estimate.fix import Origin, bearing, origin_at, size
from vanepilot.maths import RADIAN, clamp, smooth
from vanepilot.safety.alarms import Alarms
from vanepilot.settings import Settings
from vanepilot.signals import Readings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    Vector = tuple[float, float]  # north and east

MOST_SHIPS = const(30)
# Seconds of silence after which one is forgotten. What lies still reports only every 3 minutes.
_MOVING_EXPIRES = const(360)
_STILL_EXPIRES = const(660)
_MOVING = const(0.3)  # m/s
_STILL_CLEARANCE = const(0.25)  # share of `ais.clearance`, for what is not moving
_PASSED = const(1.2)  # times the clearance, beyond which an alarm ends
_NEARNESS_COUNTS = const(0.25)  # share of its distance, in how much a ship matters
_OWN_WAY_FILTER = const(8.0)  # seconds
_JUDGED_AT_A_TIME = const(2)
_SLOWEST = const(1e-6)  # (m/s)²; avoids a division by zero


def closest_approach(place: "Vector", velocity: "Vector", within: float) -> tuple[float, float]:
    """The distance and the time, for something at this place and velocity from the boat."""
    closing = -(place[0] * velocity[0] + place[1] * velocity[1])
    time = clamp(closing / max(velocity[0] ** 2 + velocity[1] ** 2, _SLOWEST), 0.0, within)
    return size(place[0] + velocity[0] * time, place[1] + velocity[1] * time), time


class Ship:
    def __init__(self, mmsi: int) -> None:
        self.mmsi = mmsi
        self.name = "MMSI %d" % mmsi
        self.is_mark = False
        self.status: int | None = None  # AIS's navigational status. Class B has none
        self.position = 0, 0
        self.velocity = 0.0, 0.0
        self.heard = 0  # when its position was, in the pilot's seconds
        self.place = 0.0, 0.0  # metres north and east of the boat, when it was last judged
        self.passes = 0.0, 0.0  # its closest approach: metres, and seconds from then
        self.remoteness = 0.0  # the less, the more that it matters

    def hear(self, report: "dict[str, Any]", now: int) -> None:
        self.name = report.get("name", self.name)
        self.status = report.get("status", self.status)
        if "lat" in report:
            self.is_mark = "mark" in report
            self.position, self.heard = (report["lat"], report["lon"]), now
            speed = report.get("sog", 0.0) if "cog" in report else 0.0
            course = report.get("cog", 0.0) / RADIAN
            self.velocity = speed * cos(course), speed * sin(course)

    def is_moving(self) -> bool:
        return size(*self.velocity) > _MOVING

    def judge(self, place: "Vector", own_way: "Vector", horizon: float) -> None:
        self.place = place
        relative = self.velocity[0] - own_way[0], self.velocity[1] - own_way[1]
        self.passes = closest_approach(place, relative, horizon)
        self.remoteness = self.passes[0] + _NEARNESS_COUNTS * size(*place)


class Traffic:
    def __init__(self, seen: Readings, alarms: Alarms) -> None:
        self._seen = seen
        self._alarms = alarms
        self.ships: list[Ship] = []
        self._own: Origin | None = None
        self._own_way = 0.0, 0.0
        self._next = 0
        self._dangers: list[Ship] = []
        self._named: tuple[int, str] | None = None  # the ship that the alarm is about

    def configure(self, settings: Settings) -> None:
        self._clearance: float = settings["ais.clearance"]
        self.warning: float = settings["ais.warning"]

    def clearance(self, ship: Ship) -> float:
        return self._clearance * (1.0 if ship.is_moving() else _STILL_CLEARANCE)

    def place_of(self, ship: Ship) -> "Vector":
        """Metres north and east of the boat, by dead reckoning from its last report."""
        north, east = self._own.metres(*ship.position) if self._own else (0.0, 0.0)
        age = self._alarms.seconds - ship.heard
        return north + age * ship.velocity[0], east + age * ship.velocity[1]

    def hear(self, report: "dict[str, Any]") -> None:
        """A report has an mmsi, and any of lat and lon, sog, cog, status, name and mark."""
        known = [ship for ship in self.ships if ship.mmsi == report["mmsi"]]
        if not (known or "lat" in report):
            return
        ship = known[0] if known else Ship(report["mmsi"])
        ship.hear(report, self._alarms.seconds)
        self._judge(ship)
        if not known:
            self.ships.append(ship)
        if len(self.ships) > MOST_SHIPS:
            self._forget(max(self.ships, key=lambda each: each.remoteness))

    def _forget(self, ship: Ship) -> None:
        self.ships.remove(ship)
        self._dangers = [each for each in self._dangers if each is not ship]

    def _judge(self, ship: Ship) -> None:
        # A ship that is twice the warning away in time may still push out one that is nearer.
        ship.judge(self.place_of(ship), self._own_way, 2 * self.warning)
        distance, time = ship.passes
        was_a_danger = ship in self._dangers
        slack = _PASSED if was_a_danger else 1.0
        is_near = distance < slack * self.clearance(ship) and time < slack * self.warning
        if is_near and self._own and not was_a_danger:
            self._dangers.append(ship)
        elif was_a_danger and not (is_near and self._own):
            self._dangers.remove(ship)

    def watch(self, dt: float) -> None:
        """A slow job."""
        self._follow_the_boat(dt)
        for _ in range(min(_JUDGED_AT_A_TIME, len(self.ships))):
            self._next = (self._next + 1) % len(self.ships)
            ship = self.ships[self._next]
            self._judge(ship)
            silent = self._alarms.seconds - ship.heard
            if silent > (_MOVING_EXPIRES if ship.is_moving() else _STILL_EXPIRES):
                self._forget(ship)
        self._sound_the_alarm()

    def _follow_the_boat(self, dt: float) -> None:
        seen, own, way = self._seen, self._own, self._own_way
        if seen.lat is None or seen.lon is None:
            self._own = None
        elif not own or (own.lat, own.lon) != (seen.lat, seen.lon):
            self._own = origin_at(seen.lat, seen.lon)
        speed, track = seen.sog or 0.0, (seen.cog or 0.0) / RADIAN
        if abs(speed + track) < float("inf"):
            seconds = _OWN_WAY_FILTER if own else 0.0
            north = smooth(way[0], speed * cos(track), seconds, dt)
            self._own_way = north, smooth(way[1], speed * sin(track), seconds, dt)

    def _sound_the_alarm(self) -> None:
        """It is about the newest danger, and sounds afresh for each."""
        alarms = self._alarms
        blind = bool(self.ships) and not self._own
        alarms.set("gps_no_lookout", blind, "with no position, the pilot cannot judge the ships")
        ship = self._dangers[-1] if self._dangers else None
        named = (ship.mmsi, ship.name) if ship else None
        if named != self._named:
            self._named = named
            alarms.clear("ship_close")
            if ship:
                figures = (ship.name, bearing(*ship.place) % 360.0) + ship.passes
                alarms.sound(
                    "ship_close",
                    "%s bears %03.0f true, and will pass %.0f m off in %.0f s" % figures,
                )

    def picture(self) -> "list[list[Any]]":
        """For each: name, metres north and east, course, m/s, closest approach, and if a danger."""
        return [
            [ship.name, round(ship.place[0]), round(ship.place[1])]
            + [round(bearing(*ship.velocity)) % 360, round(size(*ship.velocity), 1)]
            + [round(ship.passes[0]), round(ship.passes[1]), ship in self._dangers]
            for ship in (self.ships if self._own else ())
        ]
