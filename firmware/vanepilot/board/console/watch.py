"""`ap.watch()`: a line of chosen values, again and again."""

from vanepilot.board.console.status import shown
from vanepilot.board.host import Host
from vanepilot.memory import borrow

_WATCHED = ("target", "wind", "aws", "rudder", "boom", "aoa", "alpha", "heel")


def watch(station: Host, names: tuple[str, ...], every: float, count: int | None) -> None:
    status = station.status
    known = status.report("values")
    for name in names:
        if name not in known:
            guess = borrow("vanepilot.spelling").nearest(str(name), known)
            raise ValueError("nothing is called %r: did you mean %s?" % (name, guess))
    names = names or _WATCHED
    lines = 0
    try:
        while count is None or lines < count:
            if not lines % 20:
                print("mode    " + "".join(" %9s" % name[:9] for name in names))
            now = status.report("values")
            cells = "".join(" %9s" % shown(name, now[name]) for name in names)
            print("%-8s%s  %s" % (status.mode(), cells, " ".join(sorted(status.alarms.active))))
            lines += 1
            station.sleep(every)
    except KeyboardInterrupt:
        print("The pilot is still in %s" % status.mode())
