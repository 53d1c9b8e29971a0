"""An `.ozn` or `.mzc` file of any release still does what it did. The files in `stored/` are never regenerated."""

import subprocess
import sys
from pathlib import Path

import pytest

import mznflat
from mznflat.output.ozn import FORMAT
from tests.support.command import run

FOLDER = Path(__file__).parents[1] / "stored"
STORED = sorted(FOLDER.glob("*.ozn"))
# The model that `format1_checker.answer` answers.
SHIFTS = "enum Nurse = {Ann, Bo, Cy}; array[1..3] of var Nurse: duty; var set of 1..3: rest; solve minimize card(rest);"


def print_solutions(ozn, answer):
    command = [sys.executable, "-m", "mznflat", "--ozn-file", str(ozn)]
    return subprocess.run(command, input=answer, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("ozn", STORED, ids=lambda path: path.stem)
def test_it_prints_the_same(ozn):
    result = print_solutions(ozn, ozn.with_suffix(".answer").read_text(encoding="utf-8"))
    assert result.stdout + result.stderr == ozn.with_suffix(".expected").read_text(encoding="utf-8")


def test_a_packed_checker_reports_the_same(tmp_path):
    packed, answer = FOLDER / "format1_packed.mzc", (FOLDER / "format1_checker.answer").read_text(encoding="utf-8")
    reports = ["INCORRECT: Ann starts, 2 off\n", "CORRECT ✓: Cy starts, 0 off\n"]
    flat = mznflat.compile_string(SHIFTS, checker=packed)
    assert [solution.checker for solution in flat.solutions(answer)] == reports
    assert "% A café's rota: nobody works twice." in flat.output_model
    assert run(tmp_path, "-", packed, "-o", "m.fzn", stdin=SHIFTS).returncode == 0
    printed = print_solutions(tmp_path / "m.ozn", answer).stdout.splitlines(keepends=True)
    assert [line[2:] for line in printed if "CORRECT" in line] == reports


def test_every_format_has_a_stored_file():
    assert {path.stem.split("_")[0] for path in STORED} == {f"format{number}" for number in range(1, FORMAT + 1)}


def test_a_later_format_is_refused(tmp_path):
    later = tmp_path / "later.ozn"
    later.write_text(
        STORED[0].read_text(encoding="utf-8").replace("format 1", f"format {FORMAT + 1}", 1), encoding="utf-8"
    )
    result = print_solutions(later, "")
    assert result.returncode == 1
    assert "newer mznflat" in result.stderr
