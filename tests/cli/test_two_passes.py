"""The command frees what it has flattened, which a second pass still needs."""

import subprocess
import sys

import pytest

import mznflat

MODEL = """
    include "globals.mzn"; array[1..4] of var 1..4: x; array[1..4] of int: cost = [3, 1, 4, 2];
    constraint all_different(x); constraint x[1] + 2 = x[2]; solve minimize sum(i in 1..4)(cost[i] * x[i]);
"""


@pytest.mark.parametrize("target", ["std", "gecode", "chuffed"])
@pytest.mark.parametrize("flag", ["-O2", "--two-pass"])
def test_the_command_writes_what_the_library_does(flag, target, tmp_path):
    path = tmp_path / "model.mzn"
    path.write_text(MODEL)
    command = [sys.executable, "-m", "mznflat", str(path), flag, "--solver", target, "-o", "-"]
    written = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "constraint " in written
    assert written == mznflat.compile(path, solver=target, optimize=2).text
