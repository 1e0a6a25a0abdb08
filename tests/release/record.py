"""Writes released/*.json, which is only ever done with the released code:

    git worktree add ../released/sunclad 23bcaa3
    PYTHONPATH=$PWD/../released:$PWD/tests python -m release.record

When a guard fails, mend the product. A record changes only where it holds a result that was shown to be wrong.
"""

import json
import sys
import tempfile
from functools import partial
from pathlib import Path

import sunclad

from . import from_command, from_flags, from_python
from .compare import plain
from .inputs import write_inputs

HERE = Path(__file__).resolve().parent
RECORDS = HERE / "released"


def _in_blender(part, folder):
    done = from_command.python(HERE.parent, "-m", "release.from_blender", part, str(folder))
    assert done.returncode == 0, done.stderr
    return json.loads((folder / f"{part}.json").read_text())


WITHOUT_BLENDER = {"python": from_python.observe, "flags": from_flags.observe, "orient": from_command.orient}
OBSERVERS = WITHOUT_BLENDER | {
    "analyse": from_command.analyse,
    "design": from_command.design,
    "design_with_flags": from_command.design_with_flags,
    "blender_names": partial(_in_blender, "names"),
    "blender_script": partial(_in_blender, "script"),
}


def observe(name, folder):
    write_inputs(folder)
    return plain(OBSERVERS[name](folder))


def main():
    if Path(sunclad.__file__).resolve().parent in HERE.parents:
        sys.exit("This is the working copy. Put the folder above a checkout of the release on PYTHONPATH.")
    for name in OBSERVERS:
        with tempfile.TemporaryDirectory() as folder:
            found = observe(name, Path(folder))
        lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in found.items())
        (RECORDS / f"{name}.json").write_text(f"{{\n{lines}\n}}\n")


if __name__ == "__main__":
    main()
