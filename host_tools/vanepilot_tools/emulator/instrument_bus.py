"""An NMEA bus with no pause in it: instruments that report the simulated boat, and a chatty GPS."""

from collections.abc import Iterator

from vanepilot.maths import KNOT
from vanepilot.nmea.sentence import checksum
from vanepilot_tools.course import CHANNEL, offset
from vanepilot_tools.sim.nmea_server import position_fields
from vanepilot_tools.sim.vessel import Vessel

_GPS = (
    "GPGSA,A,3,01,02,12,14,15,17,19,24,,,,,1.8,0.9,1.5",
    "GPGSV,3,1,12,01,40,083,46,02,17,308,41,12,07,344,39,14,22,228,45",
)


def saturated(vessel: Vessel) -> Iterator[int]:
    """Its bytes, without end."""
    while True:
        knots, heading = vessel.speed / KNOT, vessel.heading % 360
        place = position_fields(offset(CHANNEL, *vessel.position))
        for body in (
            f"IIVHW,,,{heading:.1f},M,{knots:.2f},N,,",
            f"WIMWV,{vessel.awa % 360:.1f},R,{vessel.aws / KNOT:.1f},N,A",
            f"IIHDG,{heading:.1f},,,1.0,W",
            f"GPRMC,120000.00,A,{place},{knots:.2f},{heading:.1f},201226,,,A",
            f"GPGGA,120000.00,{place},1,08,0.9,5.0,M,47.0,M,,",
            *_GPS,
        ):
            yield from f"${body}*{checksum(body.encode()):02X}\r\n".encode()
