"""A small stored file: one line, `vanepilot <version> <CRC-32 of the rest>`, and then JSON."""

import binascii
import json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

VERSION = 1


def encode(values: "dict[str, Any]") -> bytes:
    body = json.dumps(values).encode()
    return ("vanepilot %d %08x\n" % (VERSION, binascii.crc32(body))).encode() + body
