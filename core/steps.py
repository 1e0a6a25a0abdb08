"""Long work as a generator of short steps, so that a window stays alive and a run can be cancelled."""

from collections.abc import Callable, Generator
from contextlib import closing
from typing import TypeVar

T = TypeVar("T")

# Yields the share done, 0 to 1, at least every few tenths of a second, and returns the answer.
Steps = Generator[float, None, T]


def finish(steps: Steps[T], on_progress: Callable[[float], None] | None = None) -> T:
    """Run all the steps and give their answer."""
    while True:
        try:
            done = next(steps)
        except StopIteration as stop:
            answer: T = stop.value
            return answer
        if on_progress:
            on_progress(done)


def stage(steps: Steps[T], start: float, end: float) -> Steps[T]:
    """The same steps as one stage of longer work, their progress mapped onto start..end."""
    with closing(steps):
        while True:
            try:
                done = next(steps)
            except StopIteration as stop:
                answer: T = stop.value
                return answer
            yield start + (end - start) * done
