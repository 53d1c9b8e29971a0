"""A solver's process can always be interrupted, and leaves no file."""

import signal
import sys
import tempfile

import pytest

from mznflat.base.diagnostics import Fault
from mznflat.solving.process import ModelFile, Process, abandon_all


def test_a_solver_can_be_interrupted_although_its_caller_ignores_sigint():
    script = "import signal, time; print(signal.getsignal(signal.SIGINT) != signal.SIG_IGN); time.sleep(100)"
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        process = Process([sys.executable, "-uSc", script], ModelFile([], ".fzn"), None, 100, lambda text: None)
    finally:
        signal.signal(signal.SIGINT, handler)
    try:
        assert process.read().startswith(b"True")
        process.interrupt()
        assert process.wait() == -signal.SIGINT
    finally:
        process.close()


def test_a_solver_that_cannot_be_started_leaves_no_file(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(Fault, match=r"cannot run .*absent: No such file"):
        Process([str(tmp_path / "absent")], ModelFile(["solve satisfy;"], ".fzn"), None, 1, print)
    assert list(tmp_path.iterdir()) == []


def test_leaving_while_the_model_is_written_leaves_no_file(tmp_path, monkeypatch):
    def flatzinc():
        yield "var bool: b;"
        assert len(list(tmp_path.iterdir())) == 1
        abandon_all()
        assert list(tmp_path.iterdir()) == []
        raise KeyboardInterrupt

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(KeyboardInterrupt):
        ModelFile(flatzinc(), ".fzn")
