from functools import reduce
from math import atan2, degrees, hypot
from operator import xor


def sentence(body):
    return f"${body}*{reduce(xor, body.encode()):02X}"


def beam_reach_log(seconds=60):
    """Five knots on heading 080 with ten knots of true wind from 170."""
    lines = []
    for second in range(seconds):
        lines += [
            sentence(f"GPRMC,12{second // 60:02}{second % 60:02},A,,,,,5.0,80,010120,,"),
            sentence("IIVHW,,,080,M,5.0,N,,"),
            sentence(f"IIMWV,{degrees(atan2(10, 5)):.1f},R,{hypot(10, 5):.2f},N,A"),
            sentence("IIMWV,090,T,10.0,N,A"),
        ]
    return lines
