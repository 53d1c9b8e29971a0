"""Read the fixtures of the passes. `python -m tests.passes.pass_fixtures [NAME...]` writes their results anew.

A fixture is named for its pass. Its first line has the options of `compile_string`, as in `% solver="chuffed"`, and a
model follows. Then come the flat model before the pass and after it, or the warning or error that the pass gives.
"""

import sys
from itertools import pairwise
from pathlib import Path

import mznflat
from mznflat.emit.listing import listing
from mznflat.passes.sequence import OBSERVERS

FOLDER = Path(__file__).parent / "fixtures"
BEFORE, AFTER = "--- before\n", "--- after\n"


def state(model):
    notes = [f"warning: {each.message}" for each in model.warnings]
    notes += ["numbers come near 32 bits"] if model.is_near_32_bits else []
    notes += ["selected"] if model.selection.variables else []
    return listing(model) + "".join(f"% {note}\n" for note in notes)


def expected(path):
    """The text of the fixture, with the first run of its pass that changes anything."""
    source = path.read_text().partition(BEFORE)[0]
    options = eval(f"dict({source.partition(chr(10))[0].removeprefix('%')})")
    states = []
    OBSERVERS.append(lambda name, model: states.append((name, state(model))))
    try:
        mznflat.compile_string(source, **options)
    except mznflat.CompileError as error:
        states.append((path.stem, f"error: {error.diagnostics[0].message}\n"))
    finally:
        OBSERVERS.pop()
    for (_, before), (name, after) in pairwise(states):
        if name == path.stem and after != before:
            return source + BEFORE + before + AFTER + after
    raise AssertionError(f"{path.stem} changes nothing in its fixture; the last state is\n{states[-1][1]}")


if __name__ == "__main__":
    for path in [FOLDER / f"{name}.txt" for name in sys.argv[1:]] or sorted(FOLDER.iterdir()):
        path.write_text(expected(path))
        print(path.read_text())
