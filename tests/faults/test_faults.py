"""Small inputs that once went wrong, each with its right result, run on the real solvers.

| key                                  | meaning                                                                   |
|--------------------------------------|---------------------------------------------------------------------------|
| `model`, `files`, `flags`, `targets` | the input; `$HERE` in a flag is its folder                                |
| `prints`, `count`, `best`, `first`   | all that is printed; how many; the last of an optimisation; the first     |
| `refused`, `or_refused`              | a located error that matches; the second also allows the right answer     |
| `wide`                               | values pass 32 bits: the answer, or a refusal that names that             |
| `warns`, `has`, `lacks`              | patterns for the diagnostics and the FlatZinc                             |
| `constraints`                        | the most that the FlatZinc may have                                       |
| `steps`                              | the most turns of loops and calls that a compile may take                 |
| `command`, `status`, `says`, `never` | shell lines to run instead; their exit status; what they print, and don't |
"""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

import pytest

import mznflat
from mznflat.output.printer import Printer
from mznflat.output.reader import read_all
from mznflat.output.solutions import Solution
from mznflat.solving.stream import Stream
from mznflat.syntax.decoding import read_source
from tests.support.counting import outcome
from tests.support.gecode import GIVE_UP_SECONDS

WIDE = "2,147,483"
ALL = {
    f"{path.stem}-{name}": case
    for path in sorted(Path(__file__).parent.glob("*.toml"))
    for name, case in tomllib.loads(path.read_text(encoding="utf-8")).items()
}
COMMANDS = [pytest.param(case, id=name) for name, case in ALL.items() if "command" in case]
CASES = [
    pytest.param(case, target, id=f"{name}-{target}")
    for name, case in ALL.items()
    if "command" not in case
    for target in case.get("targets", ["std"])
]
# What a command needs, by what it mentions. A plain solve runs Gecode.
SOLVERS = {"gecode": r"gecode|mzn --solve\b|\.solve\(", "chuffed": "fzn-chuffed", "cpsat": "cpsat", "highs": "highs"}


def write_inputs(case, folder):
    for name, text in {"m.mzn": case["model"], **case.get("files", {})}.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def compile_case(case, target, folder):
    write_inputs(case, folder)
    flag, _, value = case.get("flags", "").replace("$HERE", str(folder)).partition(" ")
    if flag == "-D":
        (folder / "inline.dzn").write_text(value, encoding="utf-8")
    return mznflat.compile(
        folder / "m.mzn",
        [*folder.glob("*.dzn"), *folder.glob("*.json")],
        search_dirs=[value] if flag == "-I" else [],
        solver=value if flag == "-G" else target,
        optimize=2 if flag == "-O2" else 1,
    )


def said(diagnostics):
    assert all(each.file for each in diagnostics)
    return "\n".join(text for each in diagnostics for text in (each.message, *each.notes))


@pytest.mark.parametrize(("case", "target"), CASES)
def test_fault(case, target, tmp_path, request):
    try:
        flat = compile_case(case, target, tmp_path)
    except mznflat.CompileError as error:
        allowed = case.get("refused") or case.get("or_refused") or (case.get("wide") and WIDE)
        assert allowed and re.search(allowed, said(error.diagnostics), re.I), error
        return
    assert "refused" not in case
    if "warns" in case:
        assert re.search(case["warns"], said(flat.warnings), re.I)
    if "has" in case:
        assert re.search(case["has"], flat.text)
    if "lacks" in case:
        assert not re.search(case["lacks"], flat.text)
    if "constraints" in case:
        assert len(re.findall("^constraint ", flat.text, re.M)) <= case["constraints"]
    if "steps" in case:
        assert 0 < outcome(case["model"]).steps <= case["steps"]
    if case.keys() & {"prints", "count", "best", "first"}:
        printed = solver_output(case, flat, "gecode" if target == "std" else target, tmp_path, request)
        assert "first" in case or re.search("^(==========|=====UNSATISFIABLE=====)$", printed, re.M)
        assert_answers(case, shown_by_the_command(tmp_path, printed))


def solver_output(case, flat, solver, folder, request):
    request.getfixturevalue(solver)
    flat.write(folder / "m.fzn")
    flags = ["-n", "1"] if "first" in case else [] if "best" in case else ["-a"]
    command = [f"fzn-{solver}", *flags, folder / "m.fzn"]
    answer = subprocess.run(command, capture_output=True, text=True, timeout=GIVE_UP_SECONDS, env=with_own_commands())
    assert answer.returncode == 0, answer.stderr
    assert answer.stderr == "" or solver in ("cpsat", "highs")
    return answer.stdout


def shown_by_the_command(folder, printed):
    """As `--ozn-file` shows them: Python also tells solutions apart by values that their text leaves out."""
    stream = Stream(lambda: Printer(read_source(str(folder / "m.ozn")), print))
    events = [event for batch in stream.events(read_all([printed.split("\n")])) for event in batch]
    return [str(event).strip() for event in events if isinstance(event, Solution)]


def with_own_commands():
    """The environment, with this interpreter and the commands that were installed beside it first on the PATH."""
    return {**os.environ, "PATH": os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])}


def assert_answers(case, found):
    if "prints" in case:
        assert Counter(found) == Counter(case["prints"])
    elif "count" in case:
        assert len(found) == case["count"]
    else:
        assert found[-1:] == [case.get("best", case.get("first"))]


def patterns(case, key):
    return [case[key]] if isinstance(case.get(key), str) else case.get(key, [])


@pytest.mark.skipif(shutil.which("bash") is None, reason="the commands are for bash")
@pytest.mark.parametrize("case", COMMANDS)
def test_command(case, tmp_path, request):
    write_inputs(case, tmp_path)
    for solver, mention in SOLVERS.items():
        if re.search(mention, "\n".join([case["command"], *case.get("files", {}).values()])):
            request.getfixturevalue(solver)
    done = subprocess.run(
        ["bash", "-c", f"set -e -o pipefail; exec 2>&1; {case['command']}"],
        cwd=tmp_path,
        env=with_own_commands(),
        capture_output=True,
        text=True,
        timeout=GIVE_UP_SECONDS,
    )
    assert done.returncode == case.get("status", 0), done.stdout
    assert [each for each in patterns(case, "says") if not re.search(each, done.stdout, re.M)] == [], done.stdout
    assert [each for each in patterns(case, "never") if re.search(each, done.stdout, re.M)] == [], done.stdout
