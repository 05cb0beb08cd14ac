"""What the hub asks of each link. Only the type checker reads this file."""

from vanepilot.constant import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Protocol

    class Link(Protocol):
        def work(self) -> bool:
            """Do one short piece of work, and never wait. Returns whether more is waiting."""
