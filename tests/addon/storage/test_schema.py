"""The declared format against the classes it stores, and against what was released."""

import dataclasses
import json
from pathlib import Path
from typing import get_args, get_type_hints

import pytest
from sunclad.addon.storage.schema import SCHEMA
from sunclad.addon.storage.stored import SLOTS
from sunclad.core.validated import Validated

FORMAT_1 = json.loads(Path(__file__).with_name("format_1_fields.json").read_text())


def fields_of(kind):
    """Each argument's annotation, and whether it has a default."""
    if issubclass(kind, Validated):
        return {name: (field.annotation, not field.is_required()) for name, field in kind.model_fields.items()}
    hints = get_type_hints(kind)
    return {
        field.name: (hints[field.name], field.default is not field.default_factory)
        for field in dataclasses.fields(kind)
        if field.init
    }


@pytest.mark.parametrize("name", SCHEMA.records)
def test_a_record_declares_every_field_of_its_class(name):
    record = SCHEMA.records[name]
    assert set(record.attributes.values()) == set(fields_of(record.kind))


def test_every_class_that_a_slot_leads_to_is_declared():
    found, waiting = set(), [slot.kind for slot in SLOTS]
    while waiting:
        hint = waiting.pop()
        waiting += get_args(hint)
        storable = isinstance(hint, type) and (dataclasses.is_dataclass(hint) or issubclass(hint, Validated))
        if storable and hint not in found:
            found.add(hint)
            waiting += [annotation for annotation, _ in fields_of(hint).values()]
    assert found == {record.kind for record in SCHEMA.records.values()}


@pytest.mark.parametrize("name", FORMAT_1)
def test_released_fields_stay_and_later_ones_have_defaults(name):
    record, released = SCHEMA.records[name], set(FORMAT_1[name].split())
    assert released <= set(record.attributes)
    later = [record.attributes[field] for field in set(record.attributes) - released]
    assert [attribute for attribute in later if not fields_of(record.kind)[attribute][1]] == []


def test_the_format_is_higher_than_1_just_when_it_holds_more():
    """Or the first release would call a newer file damaged."""
    same = {name: record.fields for name, record in SCHEMA.records.items()} == FORMAT_1
    assert (SCHEMA.format == 1) == same
