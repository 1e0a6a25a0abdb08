"""Dividing the spans between joints into pieces of few sizes, near a wished one.

A pitch is a piece with its joint. Pitches and spans are whole millimetres.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import ceil, log

import numpy as np

from ...arrays import Floats

LONGEST = 1.4  # of the wished pitch
_SHORTEST_MM = 310
# Costs count against the mean over the facade of log(pitch / wished) squared.
_MIXING_COST, _SLACK_COST = 0.03, 0.004
_WORK = 250  # divisions kept from span to span, times the spans
_MOST_OPEN = 0.022  # the share of a run that thrift may give to joints
_HOPELESS = 2  # with this many times the sizes aimed at, thrift would spoil the look for nothing

Division = tuple[int, int, int, int]  # a pitch and its count; a make-up pitch and its count


@dataclass(frozen=True)
class _Thrift:
    size_cost: float
    shortest: float  # of the wished pitch
    slack_mm: int  # by how much a joint may be widened, so that a size can be used again


_THRIFTS = (_Thrift(0.04, 0.55, 1), _Thrift(0.15, 0.45, 3), _Thrift(0.4, 0.4, 6), _Thrift(1, 0.33, 10))


def divided(
    runs: Sequence[Floats], size_m: float, joint_m: float, most_sizes: int, mirrored: bool = False
) -> list[Floats]:
    """For each run of sorted lines, (pieces, 2) where the pitches between them start and end.

    The pieces stray further from the wish where that brings them down to `most_sizes`.
    """
    runs = [lines[0] + np.round(lines - lines[0], 3) for lines in runs]
    spans = [np.rint(np.diff(lines) * 1000).astype(np.int64).tolist() for lines in runs]
    counts = tuple(sorted(Counter(span for run in spans for span in run).items()))
    divisions = _thrifty(counts, round((size_m + joint_m) * 1000), joint_m * 1000, most_sizes)
    return [_pitches(lines, run, divisions, mirrored) for lines, run in zip(runs, spans, strict=True)]


def _pitches(lines: Floats, spans: list[int], divisions: dict[int, Division], mirrored: bool) -> Floats:
    parts = [np.zeros((0, 2))]
    for start, span in zip(lines.tolist(), spans, strict=False):
        pitch, count, make_up, extra = divisions[span]
        # One make-up piece goes in the middle, or else last or, mirrored, at the nearer end; two go at both ends.
        at = 0 if mirrored and start + span / 2000 < (lines[0] + lines[-1]) / 2 else count
        places = [0, count] if extra == 2 else [at if count % 2 else count // 2] * extra
        pitches = np.insert(np.full(count, pitch), np.array(places, np.int64), make_up)
        slack = (span - pitches.sum()) / len(pitches)
        ends = start + (np.cumsum(pitches + slack) - slack / 2) / 1000
        parts.append(np.column_stack([ends - pitches / 1000, ends]))
    return np.concatenate(parts)


@lru_cache(256)
def _thrifty(spans: tuple[tuple[int, int], ...], wished: int, joint: float, most_sizes: int) -> dict[int, Division]:
    def open_share(divisions: dict[int, Division]) -> float:
        glass = {span: (a - joint) * m + (b - joint) * n for span, (a, m, b, n) in divisions.items()}
        return 1 - sum(glass[span] * times for span, times in spans) / max(
            sum(span * times for span, times in spans), 1
        )

    fewest, best = _search(spans, wished, _THRIFTS[0])
    most_open = max(_MOST_OPEN, 1.1 * open_share(best))
    for thrift in _THRIFTS[1:]:
        if not most_sizes < fewest <= _HOPELESS * most_sizes + 1:
            break
        sizes, divisions = _search(spans, wished, thrift)
        worth_it = sizes <= most_sizes or (sizes < fewest and thrift is _THRIFTS[1])
        if worth_it and open_share(divisions) <= most_open:
            fewest, best = sizes, divisions
    return best


def _search(spans: tuple[tuple[int, int], ...], wished: int, thrift: _Thrift) -> tuple[int, dict[int, Division]]:
    """A beam search over (span, how often), from the shortest, as that leaves the least choice. Counts the sizes."""
    total = sum(span * times for span, times in spans) or 1
    beam: dict[frozenset[int], tuple[float, dict[int, Division]]] = {frozenset(): (0.0, {})}
    for span, times in spans:
        grown: dict[frozenset[int], tuple[float, dict[int, Division]]] = {}
        for known, (cost, chosen) in beam.items():
            for division in _options(span, known, wished, thrift):
                sizes = known | {division[0], division[2]}
                dearer = cost + _cost(span, division, wished) * times / total
                dearer += thrift.size_cost * (len(sizes) - len(known))
                if sizes not in grown or dearer < grown[sizes][0]:
                    grown[sizes] = dearer, chosen | {span: division}
        beam = dict(sorted(grown.items(), key=lambda item: item[1][0])[: max(1, _WORK // len(spans))])
    sizes, (_, chosen) = next(iter(beam.items()))
    return len(sizes), chosen


def _options(span: int, known: frozenset[int], wished: int, thrift: _Thrift) -> Iterator[Division]:
    low, high = min(max(thrift.shortest * wished, _SHORTEST_MM), wished), LONGEST * wished
    fewest, nearest = max(1, ceil(span / high)), round(span / wished)
    for count in range(max(fewest, nearest - 2), max(fewest, min(int(span / low), nearest + 2)) + 1):
        yield span // count, count, span // count, 0
    yield from ((pitch, 1, pitch, 0) for pitch in known if 0 <= span - pitch <= thrift.slack_mm)
    usable = sorted(pitch for pitch in known if pitch >= low)
    for pitch in usable:
        if span >= pitch and span % pitch <= thrift.slack_mm * (span // pitch):
            yield pitch, span // pitch, pitch, 0
        for extra in (1, 2):
            for other in usable:
                count, slack = divmod(span - extra * other, pitch)
                if other != pitch and count > 0 and slack <= thrift.slack_mm * (count + extra):
                    yield pitch, count, other, extra
            rest = span - extra * pitch  # the known pitch makes up what a new one leaves, or the other way round
            for count in {max(1, rest // wished + more) for more in (0, 1, 2)}:
                if low <= rest // count <= high:
                    yield rest // count, count, pitch, extra
            for count in {max(1, (span - extra * wished) // pitch + more) for more in (0, 1)}:
                if low <= (span - count * pitch) // extra <= high:
                    yield pitch, count, (span - count * pitch) // extra, extra


def _cost(span: int, division: Division, wished: int) -> float:
    pitch, count, make_up, extra = division
    straying = pitch * count * log(max(pitch, 1) / wished) ** 2 + make_up * extra * log(max(make_up, 1) / wished) ** 2
    slack = (span - pitch * count - make_up * extra) / (count + extra)
    return straying + span * (_MIXING_COST * bool(extra) + _SLACK_COST * slack)
