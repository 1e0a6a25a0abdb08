import ast
from pathlib import Path

import pytest
from sunclad.core.report import headlines as module
from sunclad.core.report.headlines import KNOWN, Weight, headlines

ROOT = Path(module.__file__).parents[2]


def test_every_phrase_is_still_in_some_note():
    """A note that is reworded would silently turn routine."""
    paths = [path for top in ("core", "addon") for path in (ROOT / top).rglob("*.py") if path.name != "headlines.py"]
    nodes = (node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8"))))
    texts = "\n".join(node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))
    assert [phrase for known in KNOWN.values() for phrase in known if phrase not in texts] == []


def test_doubts_come_first_and_repairs_last_each_once():
    repair = 'Flipped normals on 3 faces of "Hall": analysed on the side that sees the sky.'
    guess = 'Taken as ground, which gets no panels: 2 faces of "Yard".'
    doubt = "The model seems to lie on its side. Check the up axis it was imported with: Z must be up."
    found = headlines([repair, guess, repair, doubt])
    assert [(each.note, each.weight) for each in found] == [
        (doubt, Weight.WRONG),
        (guess, Weight.CHECK),
        (repair, Weight.ROUTINE),
    ]


@pytest.mark.parametrize(
    ("note", "text"),
    [
        ("Short gaps in the irradiance were filled: 3 hours from 2 May.", "Short gaps in the irradiance were filled"),
        ("meter 2.csv: The rows were not in order of time, and were sorted.", "The rows were not in order of time"),
        ("It has 1,200.5 kWh.", "It has 1,200.5 kWh"),
        ("word " * 40, "word " * 11 + "word…"),
    ],
)
def test_any_other_note_goes_by_its_first_words(note, text):
    assert headlines([note])[0].text == text
