"""Every setting of the pilot: name, default, unit, range and help. Docs are made from this."""

from math import sqrt

from vanepilot.table import ON_OFF, Table


def _reef_wind(settings: Table) -> float:
    # Stability grows faster with size than sail does. A rotor's force is carried lower down.
    return min(6 + 6 * sqrt(settings["boat.length"]), 25.0) * (
        1.3 if settings["rig.kind"] == "none" else 1
    )


# fmt: off
ROWS = (
    ("boat.length", 7.0, "m", (0.5, 40.0), "Waterline length"),
    ("boat.max_heel", 20.0, "deg", (2.0, 60.0), "Heel at which the rig depowers"),
    ("boat.reef_wind", _reef_wind, "kn", (2.0, 100.0),
     "Apparent wind above which she eases; the default is raised if she can feel her heel"),
    ("boat.storm_wind", lambda s: min(2.2 * s["boat.reef_wind"], 40.0), "kn", (3.0, 120.0),
     "Wind above which she feathers: true if that is known, else apparent"),
    ("boat.leeway", 3.0, "deg", (0.0, 15.0), "Leeway close-hauled, for judging VMG"),
    ("boat.variation", 0.0, "deg", (-180.0, 180.0),
     "Magnetic variation, east positive; if set, it is used in place of the NMEA bus's"),
    ("boat.repower", lambda s: 6 + 3 * sqrt(s["boat.length"]), "s", (1.0, 300.0),
     "Least time from feathered back to full power"),

    ("vane.height", lambda s: 1.3 * s["boat.length"], "m", (0.0, 60.0), "Height above the water"),
    ("vane.mount", "hull", "", ("hull", "rig"), "Whether the vane turns with the rig"),
    ("vane.lag", 1.2, "m", (0.0, 20.0),
     "Air that passes before the vane answers a shift; an IMU corrects it"),
    ("vane.memory", 30.0, "s", (0.0, 600.0),
     "How long she sails on the last wind if the vane fails"),

    ("helm.rate", lambda s: 24 / sqrt(s["boat.length"]), "deg/s", (0.5, 720.0),
     "Rudder speed at full drive"),
    ("helm.limit", 35.0, "deg", (5.0, 90.0), "Rudder travel each side"),
    ("helm.no_go", 28.0, "deg", (10.0, 60.0), "The closest apparent wind angle that she will sail"),
    ("helm.deepest", lambda s: 170.0 if s["rig.drive"] == "sheet" else 180.0, "deg", (90.0, 180.0),
     "The widest apparent wind angle that she will steer, against an accidental gybe"),
    ("helm.downwind", "apparent", "", ("apparent", "true"),
     "With true, she holds the apparent wind upwind and the true wind downwind"),
    ("helm.response", 5.0, "", (1.0, 9.0),
     "From 1, thrifty, to 9, tight: trades battery for accuracy"),
    ("helm.turning", 1.6, "", (0.1, 15.0),
     "Degrees turned in one boat length for each degree of rudder"),
    ("helm.inertia", 0.4, "lengths", (0.05, 6.0), "Distance sailed while a turn builds up"),
    ("helm.gain", lambda s: min(2.4 / s["helm.turning"], 10.0), "", (0.02, 10.0),
     "Most rudder for each degree off course, at cruising speed"),
    ("helm.lead", lambda s: (2.1 + 0.55 * s["helm.inertia"]) * sqrt(s["boat.length"]), "s",
     (0.0, 30.0), "How far ahead the helm looks to check a swing"),
    ("helm.learn", lambda s: 8 * sqrt(s["boat.length"]), "s", (1.0, 300.0),
     "Time to learn the weather helm"),
    ("helm.filter", lambda s: 0.43 * sqrt(s["boat.length"]), "s", (0.05, 30.0),
     "Smoothing of the wind that the helm steers by"),
    ("helm.deadband", 0.5, "deg", (0.1, 10.0),
     "Least rudder error that starts the motor; a seaway widens it"),

    ("rig.kind", "aerorig", "", ("aerorig", "wing", "none"), "What the boat carries"),
    ("rig.drive", "rotator", "", ("rotator", "sheet", "tail"),
     "A motor that turns it both ways, a winch that only pulls, or a tab on a free wing"),
    ("rig.rate", lambda s: 30 / sqrt(s["boat.length"]), "deg/s", (0.5, 720.0),
     "Rig speed at full drive"),
    ("rig.max_rate", lambda s: min(280 / s["boat.length"], 720.0), "deg/s", (0.5, 720.0),
     "Fastest that the boom is swung; the default moves its end at about 2 m/s"),
    ("rig.limit", 90.0, "deg", (10.0, 180.0), "Rig travel each side"),
    ("rig.aoa", 26.0, "deg", (2.0, 45.0), "Target angle of attack, the middle of the band"),
    ("rig.band", lambda s: min(4.0, s["rig.aoa"] / 3), "deg", (0.5, 15.0),
     "Half the width of the band"),
    ("rig.filter", lambda s: 0.05 + 0.04 * sqrt(s["boat.length"]), "s", (0.05, 30.0),
     "Smoothing of the wind that the rig is trimmed to"),

    ("rotor.diameter", 0.0, "m", (0.0, 10.0), "Rotor diameter; 0 means no rotor"),
    ("rotor.alpha", 3.0, "", (0.5, 10.0), "Target ratio of skin speed to apparent wind speed"),
    ("rotor.max_rpm", 600.0, "rpm", (10.0, 30000.0), "Structural limit"),
    ("rotor.spinup", 10.0, "s", (0.5, 300.0), "Rough time from rest to that limit"),
    ("rotor.safe_rpm", lambda s: 0.25 * s["rotor.max_rpm"], "rpm", (0.0, 30000.0),
     "Speed when the wind speed is unknown"),
    ("rotor.open_loop", 0.4, "", (0.0, 1.0), "Most drive for a rotor with no tachometer fitted"),
    ("rotor.calm", 2.0, "kn", (0.0, 20.0), "Apparent wind below which the rotor stops"),
    ("rotor.avoid_from", 0.0, "rpm", (0.0, 30000.0), "Bottom of a resonance band to pass quickly"),
    ("rotor.avoid_to", lambda s: s["rotor.avoid_from"], "rpm", (0.0, 30000.0), "Top of that band"),
    ("rotor.max_watts", 0.0, "W", (0.0, 1e6), "Power budget; 0 means none"),

    ("tack.speed", lambda s: 0.45 * sqrt(s["boat.length"]), "kn", (0.0, 20.0),
     "Least boat speed for a tack"),
    ("tack.timeout", lambda s: min(12 + 8 * sqrt(s["boat.length"]) + 90 / s["helm.rate"], 300.0),
     "s", (3.0, 300.0), "Time after which a tack or a gybe has failed"),
    ("tack.wear", "off", "", ON_OFF, "Whether she may gybe round when she cannot tack"),
    ("gybe.warning", 3.0, "s", (1.0, 30.0), "Warning before the boom starts to move"),

    ("search.goal", "off", "", ("off", "aoa", "alpha", "vmg"), "What the slow search looks for"),
    ("search.watts", lambda s: 2.3 * s["boat.length"] ** 3, "W", (0.01, 1e6),
     "Motor power that one more knot is worth"),

    ("nav.radius", lambda s: 4 + 2 * s["boat.length"], "m", (1.0, 1000.0),
     "A mark is reached within this, and one with a side is rounded at about this"),
    ("nav.turns", "ask", "", ("ask", "auto"),
     "On a course, whether a tack or a gybe waits for a person; auto is for robots"),
    ("nav.reckon", 60.0, "s", (0.0, 600.0), "How long she sails on with no fix, before feathering"),

    ("alarm.off_course", 25.0, "deg", (5.0, 180.0), "Error that raises an alarm after 20 s"),
    ("alarm.wind_shift", 30.0, "deg", (5.0, 180.0),
     "Change of wind direction that raises an alarm"),

    ("battery.volts", 12.0, "V", (3.0, 60.0), "Nominal voltage"),
    ("battery.low", lambda s: 0.985 * s["battery.volts"], "V", (0.0, 60.0),
     "Below this she warns, and then economises"),
    ("battery.flat", lambda s: 0.955 * s["battery.low"], "V", (0.0, 60.0),
     "Below this she feathers"),
    ("battery.max_amps", lambda s: 0.0 if s["rotor.diameter"] else 8 + 2 * s["boat.length"], "A",
     (0.0, 1e4), "Current that stops the drive that draws it; 0 means no limit"),

    ("log.level", "alarm", "", ("off", "slow", "alarm", "full", "always"),
     "slow: once a second; alarm: and 10 s before one; full: a minute; always: in standby too"),
    ("log.size", 512, "kB", (32, 8192), "Most that the log may fill, without `full`'s minutes"),

    ("rc.on_loss", "feather", "", ("feather", "engage", "standby"),
     "What she does when the transmitter is lost while it has the boat"),
    ("boat.resume", "off", "", ON_OFF, "For robots: engage again, unasked, after a reset"),
) + tuple(
    ("source." + reading, "any", "talker", ("any",),
     "Take it only from this NMEA talker, such as II, or sentence, such as IIMWV")
    for reading in ("wind", "heading", "speed", "heel", "rudder", "gps", "route", "variation")
) + tuple(
    ("vmg.%s%d" % (way, knots), 0.0, "deg", (0.0, 180.0),
     "True wind angle for ap.best_vmg() in this many knots; 0 means none")
    for way in ("beat", "run") for knots in (5, 10, 15, 20)
)
# fmt: on
