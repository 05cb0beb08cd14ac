"""Replaces a stored file so that a power cut leaves the old one or the new."""

import os

from vanepilot.board.store import exists, read


def replace(path: str, data: bytes, keep_old: bool) -> None:
    draft = path + ".new"
    with open(draft, "wb") as file:
        file.write(data)
    try:
        read(draft)
    except ValueError:
        raise OSError("%s did not read back: the disk may be full" % draft)
    if keep_old:
        number = 1
        while exists("%s.damaged%d" % (path, number)):
            number += 1
        # Copied, not moved: there must be no moment at which the file is simply absent.
        with open(path, "rb") as old, open("%s.damaged%d" % (path, number), "wb") as copy:
            while block := old.read(512):
                copy.write(block)
    os.rename(draft, path)  # littlefs does this in one step, or not at all
