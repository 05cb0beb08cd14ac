import pytest

from support.nmea import sentence
from vanepilot.maths import KNOT
from vanepilot.nmea.instruments import Instruments


def heard(body):
    return Instruments().hear(sentence(body)[1:].encode())


@pytest.mark.parametrize(
    ("body", "readings"),
    [
        ("IIMWV,240,R,10.0,N,A", {"awa": -120, "aws": 10 * KNOT}),
        ("WIMWV,046.,R,5,m,A", {"awa": 46, "aws": 5}),
        ("WIMWV,-30,R,36,K,A", {"awa": -30, "aws": 10}),
        ("02MWV,311.1,R,2,M", {"awa": -48.9, "aws": 2}),
        ("IIMWV,240,T,10.0,N,A", {}),
        ("IIMWV,240,R,10.0,N,V", {}),
        ("IIMWV,,R,,N,A", {}),
        ("IIMWV,nan,R,inf,N,A", {}),
        ("IIVWR,043,L,,N,07.2,M,,K", {"awa": -43, "aws": 7.2}),
        ("IIVWR,043,,14,N,,,,", {}),
        ("IIVHW,,,359,M,,N,7.2,K", {"heading": 359, "boat_speed": 2}),
        ("IIHDG,358,3,E,10,W", {"heading": 1, "variation": -10}),
        ("IIHDM,311,M", {"heading": 311}),
        ("IIHDT,12,T", {"true_heading": 12}),
        ("GPRMC,010203,A,,,,,2,90,010120,,", {"time": 3723, "sog": 2 * KNOT, "cog": 90}),
        ("GPRMC,010203,V,,,,,2,90,010120,,", {"time": 3723}),
        ("GPVTG,90,T,,M,,N,3.6,K,A", {"cog": 90, "sog": 1}),
        ("GPVTG,90,92,1,1.85", {"cog": 90, "sog": KNOT}),
        ("GPVTG,90,T,,M,2,N,3.6,K,N", {}),
    ],
)
def test_a_sentence_gives_its_readings(body, readings):
    assert heard(body) == pytest.approx(readings)


def test_damage_is_counted_by_cause():
    instruments = Instruments()
    for line in (b"IIHDM,311,M*3F", b"IIHDM,312,M*3F", b"IIHDM,313,M", b"IIHDM,3\xb14,M*3F"):
        instruments.hear(line)
    assert instruments.get("heading") == 311
    assert instruments.checker.skipped == {"bad_checksum": 1, "no_checksum": 1, "malformed": 1}


def test_an_old_talker_that_never_sends_checksums_is_heard():
    assert Instruments().hear(b"IIHDM,313,M") == {"heading": 313}


def test_one_source_wins_until_it_goes_stale():
    instruments = Instruments()
    for body in ("IIVWR,40,R,10,N,,,,", "WIMWV,41,R,10,N,A", "IIVWR,42,R,10,N,,,,"):
        instruments.hear(body.encode())
    assert instruments.get("awa") == 41
    instruments.wait(2)
    instruments.hear(b"IIVWR,43,R,10,N,,,,")
    assert instruments.get("awa") == 43
    instruments.wait(3)
    assert instruments.get("awa") is None
