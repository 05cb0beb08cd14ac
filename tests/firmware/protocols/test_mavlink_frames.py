"""Our frames, beside pymavlink's."""

import re
import struct

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pymavlink.dialects.v20 import ardupilotmega as theirs

from vanepilot.board.wiring import Wiring
from vanepilot.protocols.mavlink import COMMAND_LONG, MESSAGES, Message, Parser, encode
from vanepilot.protocols.parameters import from_number, parameter_name, to_number
from vanepilot.settings import Settings

KEY = bytes(range(32))
ARM = encode(255, 0, COMMAND_LONG, (1, 0, 0, 0, 0, 0, 0, 400, 1, 1, 0), None)


def values(code):
    if code == "f":
        return st.floats(width=32, allow_nan=False)
    if code.endswith("s"):
        return st.from_regex(rb"[a-z]{%s}" % code[:-1].encode(), fullmatch=True)
    bits = 8 * struct.calcsize(code)
    lowest = -(1 << bits - 1) if code.islower() else 0
    return st.integers(lowest, lowest + (1 << bits) - 1)


def messages_in(data):
    parser, found = Parser(), []
    parser.feed(data)
    while parser.waiting():
        taken = parser.take()
        found += [taken] * isinstance(taken, Message)
        if not taken:
            parser.give_up_a_frame()
    return found


def flat(message):
    """Its fields in the order of the wire, as `struct` would give them."""
    for name in message.ordered_fieldnames:
        value = getattr(message, name)
        if isinstance(value, list) and isinstance(value[0], float):
            yield from value
        else:
            yield (
                value.encode()
                if isinstance(value, str)
                else bytes(value)
                if isinstance(value, list)
                else value
            )


@pytest.mark.parametrize("kind", MESSAGES)
@settings(max_examples=8)
@given(data=st.data(), signed=st.booleans())
def test_a_frame_is_the_one_that_pymavlink_makes_and_reads(kind, data, signed):
    fields = tuple(
        data.draw(values(code)) for code in re.findall(r"\d*[a-zA-Z]", MESSAGES[kind][1])
    )
    frame = encode(7, 9, kind, fields, (KEY, 2, 12345) if signed else None)
    link = theirs.MAVLink(None, srcSystem=7, srcComponent=1)
    link.signing.secret_key = KEY if signed else None
    message = link.decode(bytearray(frame))
    assert message.get_signed() == signed
    for ours, its in zip(fields, flat(message), strict=False):
        assert ours == its or (ours.strip(b"\0") == its.strip(b"\0"))

    link.seq, link.signing.sign_outgoing = 9, signed
    link.signing.link_id, link.signing.timestamp = 2, 12345
    assert message.pack(link) == frame
    assert [each.fields for each in messages_in(frame)] == [fields]


@given(st.binary(max_size=300), st.binary(max_size=40))
def test_noise_hides_no_frame_and_makes_none(before, after):
    assert [each.kind for each in messages_in(before + ARM + after)] == [COMMAND_LONG]


def test_no_damaged_frame_is_an_order():
    for bit in range(8 * len(ARM)):
        damaged = bytearray(ARM)
        damaged[bit // 8] ^= 1 << bit % 8
        assert not messages_in(bytes(damaged))
    assert not any(messages_in(ARM[:end]) for end in range(len(ARM)))


def test_every_setting_is_a_parameter_of_its_own_that_keeps_its_value():
    rows = [(table, row) for table in (Settings(), Wiring()) for row in table.all_rows()]
    names = [parameter_name(row[0]) for _, row in rows]
    assert len(set(names)) == len(names) and all(re.fullmatch(r"\w{1,16}", n) for n in names)
    for table, row in rows:
        value = table[row[0]]
        sent = struct.unpack("f", struct.pack("f", to_number(row, value)))[0]
        wanted = pytest.approx(value, rel=1e-6) if isinstance(value, float) else value
        assert from_number(row, sent) == wanted, row[0]
