"""Work that goes on in a thread for as long as a `with` block lasts."""

import threading
from typing import Self


class Background:
    def __init__(self) -> None:
        self.stopping = threading.Event()
        self._thread = threading.Thread(target=self.work, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stopping.set()
        self._thread.join()

    def work(self) -> None:
        """Runs until `stopping` is set."""
        raise NotImplementedError
