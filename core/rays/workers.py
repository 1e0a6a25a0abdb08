"""Spreading numpy work over the cores."""

import os
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from ..steps import Steps

Job = TypeVar("Job")
Answer = TypeVar("Answer")

STEP_SECONDS = 0.05  # after this no job begins, and those begun take as long again at worst
THREADS = min(os.cpu_count() or 1, 4)  # more only queue for the interpreter lock


def in_parallel(work: Callable[[Job], Answer], jobs: Sequence[Job]) -> Steps[list[Answer]]:
    """`work` on every job, in the jobs' order."""

    def at_once(job: Job) -> Steps[Answer]:
        yield from ()
        return work(job)

    return together(at_once, jobs)


def together(work: Callable[[Job], Steps[Answer]], jobs: Sequence[Job]) -> Steps[list[Answer]]:
    """Likewise for work that has steps of its own. No thread outlives a step, as Blender requires."""
    waiting = deque(enumerate(map(work, jobs)))
    answers: dict[int, Answer] = {}

    def work_until(deadline: float) -> None:
        while True:
            try:
                index, steps = waiting.popleft()
            except IndexError:
                return
            try:
                next(steps)
                waiting.appendleft((index, steps))
            except StopIteration as stop:
                answers[index] = stop.value
            if time.monotonic() > deadline:
                return

    while waiting:
        deadline = time.monotonic() + STEP_SECONDS
        with ThreadPoolExecutor(THREADS) as pool:
            helpers = [pool.submit(work_until, deadline) for _ in range(min(THREADS, len(waiting)) - 1)]
            work_until(deadline)
        for helper in helpers:
            helper.result()
        yield len(answers) / len(jobs)
    return [answers[index] for index in range(len(jobs))]


def slices(count: int, size: int) -> list[slice]:
    size = max(size, 1)
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
