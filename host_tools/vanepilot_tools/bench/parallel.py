"""Runs many simulations on every core."""

from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

from vanepilot_tools.textfile import Progress

Job = TypeVar("Job")
Result = TypeVar("Result")


def run_all(
    work: Callable[[Job], Result], jobs: Sequence[Job], progress: Progress | None = None
) -> list[Result]:
    results = []
    with ProcessPoolExecutor() as pool:
        for result in pool.map(work, jobs):
            results.append(result)
            if progress:
                progress(len(results) / len(jobs))
    return results
