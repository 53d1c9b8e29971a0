"""An `.ozn` file of any released format still prints what it printed. The files in `stored/` are never regenerated."""

import subprocess
import sys
from pathlib import Path

import pytest

from mznflat.output.output_model import FORMAT

STORED = sorted((Path(__file__).parents[1] / "stored").glob("*.ozn"))


def print_solutions(ozn, answer):
    command = [sys.executable, "-m", "mznflat", "--ozn-file", str(ozn)]
    return subprocess.run(command, input=answer, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("ozn", STORED, ids=lambda path: path.stem)
def test_it_prints_the_same(ozn):
    result = print_solutions(ozn, ozn.with_suffix(".answer").read_text(encoding="utf-8"))
    assert result.stdout + result.stderr == ozn.with_suffix(".expected").read_text(encoding="utf-8")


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
