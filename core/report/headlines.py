"""Each note in a few words, and how much it matters. Results store only a note's text, so it is known by a phrase."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum


class Weight(IntEnum):
    WRONG = 0  # the result is wrong or doubtful
    CHECK = 1  # a guess or an outcome that the user may want to change
    ROUTINE = 2  # a repair, or how a figure was made


@dataclass(frozen=True)
class Headline:
    weight: Weight
    text: str
    note: str


# A phrase of the note, and its headline; the weightiest first. Any other note is routine, under its first words.
KNOWN = {
    Weight.WRONG: {
        "an unlikely size for": "Check the model's units",
        "seems to lie on its side": "The model lies on its side",
        "No selected surface sees daylight": "Nothing sees daylight",
        "Most of the selection is below the ground": "Mostly below the ground",
        "The model has no roof": "The model has no roof",
        "is an open shell": "The building is an open shell",
        "Linked data is missing": "Linked data is missing",
        "have no valid position": "Broken faces are left out",
        "so far from its own origin": "Too far from the origin",
        "Sun and sky follow the weather file": "The weather is from far away",
        "hours off for": "Check the time zone",
        "reaches the top of the atmosphere": "Check the weather's units",
        "so results are uncertain": "The weather is inconsistent",
        "These count as dark": "The weather has long gaps",
        "The map lacks this island": "The climate can be 25% off",
        "walls can be 40% off": "Walls can be 40% off here",
        "No panel is placed": "No panel is placed",
        "No panel is left": "No panel is left",
        "Nothing is clad": "Nothing is clad",
        "No piece is active": "No piece is active",
        "so none will take panels": "No face can take panels",
        "and gets none.": "A facade is too large",
        "stops at about": "Some facades were skipped",
        "lie exactly on others": "Some panels are doubled",
        "are not drawn at the size of": "Some panels were resized",
        "never pays back": "It never pays back",
        "The battery is counted as free": "The battery has no price",
        "The fillers are counted as free": "The fillers have no price",
        "for a building. Check the column": "Check the demand's unit",
        "The sun is too weak": "The sun is too weak then",
    },
    Weight.CHECK: {
        "The file is not a whole year": "Not a whole year of weather",
        "Sunny but without panels": "Sunny, but no panels",
        "Taken as ground": "Faces taken as ground",
        "Taken as trees or street furniture": "Faces taken as trees or clutter",
        "The ground is taken to be at": "Check the ground level",
        "No wall is selected": "Ground level is taken as a roof",
        "No ground is modelled": "Check the ground level",
        "so its times were moved": "The weather's clock was off",
        "The sunny facades lack room": "Too little room for the load",
        "The budget would buy": "Some budget is left over",
        "which is less than the budget": "Some budget is left over",
        "no active piece": "Facades with fillers only",
        "Cladding lies flush": "Cladding ignores racks",
        "Cells do not fit": "Resized pieces are fillers",
        "are added together": "Two costs are added up",
        "The cladding replaced is not counted": "Cladding saved is not counted",
        "Each exported kWh is charged for": "Exporting costs money",
        "as net metering does": "Savings assume net metering",
        "so its mean day was used": "The demand is of other days",
        "It names no unit": "Demand taken as kWh",
        "temperatures guessed from the latitude": "Temperatures are guessed",
        "advice weighs only the sun": "Advice for part of a year",
    },
    Weight.ROUTINE: {
        # The sidebar's figures say these first few themselves.
        "The site is only an example": "The site is an example",
        "is missed by": "The target is missed",
        "Some prices are examples": "Some prices are examples",
        "A clear sky has no clouds": "A clear sky is an upper bound",
        "The yield is for a clear sky": "The yield is an upper bound",
        "With no dull days": "Totals are an upper bound",
        "The weather is a typical climate": "The climate is an estimate",
        "made up from monthly figures": "The hours are made up",
        "Savings assume that the building uses": "Use on site is assumed",
        "so a home's are assumed": "A home's hours are assumed",
        "follows a survey in Lattakia": "The demand is an estimate",
        "Payback needs a whole year": "Totals for part of a year",
        "guessed from the longitude": "The time zone is a guess",
        "errs on the low": "Tilted rows yield a bit more",
        "as they stand receive less than": "Some panels get little sun",
        "runs into its neighbours": "Some turns hit neighbours",
        "is covered by other parts": "Covered parts are left out",
        "Flipped normals": "Flipped faces are put right",
        "Duplicate or overlapping": "Doubled faces count once",
        "No area on": "Empty faces are left out",
    },
}
_CUES = [(weight, cue, text) for weight, known in KNOWN.items() for cue, text in known.items()]
_FILE_NAME = re.compile(r"^[^:]*\.\w{2,4}: ")
_CLAUSE_END = re.compile(r"[.,:;] |\.$")
_MOST_LETTERS = 60


def headlines(notes: Iterable[str]) -> list[Headline]:
    """The weightiest first, each note once."""
    ranked = sorted(map(_ranked, dict.fromkeys(notes)), key=lambda pair: pair[0])
    return [headline for _, headline in ranked]


def _ranked(note: str) -> tuple[int, Headline]:
    for rank, (weight, cue, text) in enumerate(_CUES):
        if cue in note:
            return rank, Headline(weight, text, note)
    clause = _CLAUSE_END.split(_FILE_NAME.sub("", note), maxsplit=1)[0]
    short = clause if len(clause) <= _MOST_LETTERS else clause[:_MOST_LETTERS].rsplit(" ", 1)[0] + "…"
    return len(_CUES), Headline(Weight.ROUTINE, short, note)
