"""The commands and their flags. The defaults that `--help` names show in the runs of from_command.py."""

import argparse
from contextlib import suppress
from unittest.mock import patch

from sunclad.addon.cli import run

SAMPLES = ("2", "2.5", "2,3", "word")


class _ParserFound(BaseException):
    pass


def observe(folder):
    top = _parser()
    (commands,) = (action.choices for action in top._actions if isinstance(action, argparse._SubParsersAction))
    found = {f"sunclad {flag}": {} for action in top._actions for flag in action.option_strings}
    for command, parser in commands.items():
        for action in parser._actions:
            for flag in action.option_strings or [action.metavar]:
                found[f"{command} {flag}"] = _described(action)
    return found


def _parser():
    """Caught as it starts to parse, so that it may be built anywhere."""

    def catch(parser, *_, **__):
        raise _ParserFound(parser)

    try:
        with patch.object(argparse.ArgumentParser, "parse_known_args", catch):
            run(["--help"])
    except _ParserFound as found:
        return found.args[0]
    raise AssertionError("The command no longer parses with argparse: teach from_flags.py the new way.")


def _described(action):
    found = {"values": 1 if action.nargs is None else action.nargs}
    if action.nargs != 0:
        found["accepts"] = list(action.choices or _accepted(action.type or str))
    if not action.required:
        found["optional"] = True
    if isinstance(action, argparse._AppendAction):
        found["repeatable"] = True
    return found


def _accepted(convert):
    for sample in SAMPLES:
        with suppress(ValueError, argparse.ArgumentTypeError):
            convert(sample)
            yield sample
