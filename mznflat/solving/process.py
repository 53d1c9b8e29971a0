"""Run a solver's executable, without a shell, and leave nothing behind. Import this only to start one."""

from __future__ import annotations

import io
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, suppress
from queue import Empty, SimpleQueue

from mznflat.base import ON_WINDOWS, WAKE_SECONDS
from mznflat.base.diagnostics import Fault
from mznflat.base.files import CHUNK_BYTES, chunks

KEPT_ERROR_CHARACTERS = 1 << 16

_running: set[Process | ModelFile] = set()


def abandon_all() -> None:
    """Kill every solver and remove its file, for a command that is about to leave without unwinding."""
    for process in list(_running):
        process.abandon()


def _in_background(work: Callable[[], None]) -> threading.Thread:
    thread = threading.Thread(target=work, daemon=True)
    thread.start()
    return thread


def _start(command: list[str]) -> subprocess.Popen[bytes]:
    """Start a solver in a process group of its own, so that a wrapper script's children can be stopped with it."""
    # A background job ignores SIGINT, and its solver must not inherit that.
    is_deaf = not ON_WINDOWS and signal.getsignal(signal.SIGINT) == signal.SIG_IGN
    return subprocess.Popen(
        # Windows itself would only try `.exe`, and a solver may be a `.bat` or `.cmd` wrapper.
        [shutil.which(command[0]) or command[0], *command[1:]],
        bufsize=0,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        process_group=0,
        preexec_fn=(lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) if is_deaf else None,
    )


class ModelFile:
    """The file that a solver reads, in a temporary folder. Its text is made as it is written, which takes a while."""

    def __init__(self, flatzinc: Iterable[str], suffix: str) -> None:
        try:
            with ExitStack() as on_failure:
                self._folder = tempfile.TemporaryDirectory(prefix="mznflat-", ignore_cleanup_errors=True)
                _running.add(self)
                on_failure.callback(self.abandon)
                self.path = os.path.join(self._folder.name, f"model{suffix}")
                with open(self.path, "wb") as file:
                    file.writelines(chunks(flatzinc))
                on_failure.pop_all()
        except (OSError, ValueError) as error:
            raise Fault(f"cannot write the solver's model: {getattr(error, 'strerror', error)}") from None

    def abandon(self) -> None:
        self._folder.cleanup()
        _running.discard(self)


class Process:
    """A running solver. It is interrupted after `seconds` or on request, and killed `cleanup_seconds` after that."""

    def __init__(
        self,
        command: Sequence[str],
        model: ModelFile,
        seconds: float | None,
        cleanup_seconds: float,
        on_error_output: Callable[[str], None],
    ) -> None:
        self.interrupted = self._closed = self._is_reading = False
        self.error_output = ""
        # Requests to stop, in a queue that a signal handler may use; and on Windows, what a thread has read.
        self._requests: SimpleQueue[None] = SimpleQueue()
        self._chunks: SimpleQueue[bytes] = SimpleQueue()
        self._model = model
        try:
            self._child = _start([*command, model.path])
        except (OSError, ValueError) as error:
            model.abandon()
            raise Fault(f"cannot run {command[0]}: {getattr(error, 'strerror', error)}") from None
        _running.add(self)
        assert self._child.stdout is not None and self._child.stderr is not None
        self._output, errors = self._child.stdout, io.TextIOWrapper(self._child.stderr, "utf-8", "replace", "\n")
        _in_background(lambda: self._watch(seconds, cleanup_seconds))
        self._draining = _in_background(lambda: self._drain(errors, on_error_output))

    def read(self) -> bytes:
        """Return what has arrived, or nothing at the end."""
        if not ON_WINDOWS:
            return self._output.read(CHUNK_BYTES)
        # Ctrl-C cannot end the reading of a pipe there, so that is left to a thread.
        if not self._is_reading:
            self._is_reading = True
            _in_background(lambda: self._chunks.put(self._output.read(CHUNK_BYTES)))
        while True:
            with suppress(Empty):
                chunk, self._is_reading = self._chunks.get(timeout=WAKE_SECONDS), False
                return chunk

    def interrupt(self) -> None:
        """Ask the solver to stop. The second request kills it."""
        self.interrupted = True
        self._requests.put(None)

    def wait(self) -> int:
        return self._child.wait()

    def close(self) -> None:
        self.abandon()
        self._child.wait()
        self._draining.join(timeout=1)
        self._output.close()
        # Windows keeps a file for as long as the solver has it open.
        self._model.abandon()

    def abandon(self) -> None:
        """Kill the solver without waiting for it, as a signal handler may."""
        self._closed = True
        self._requests.put(None)
        self._stop(gently=False)
        self._model.abandon()
        _running.discard(self)

    def _stop(self, gently: bool) -> None:
        """Signal the solver's process group. On Windows, only the console's Ctrl-C stops a solver gently."""
        with suppress(OSError):
            if sys.platform != "win32" and not ON_WINDOWS:
                os.killpg(self._child.pid, signal.SIGINT if gently else signal.SIGKILL)
            elif not gently and self._child.poll() is None:
                # This takes a wrapper's children too. Its full path keeps a file in the current folder from being run.
                taskkill = os.path.join(os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32", "taskkill.exe")
                try:
                    subprocess.run([taskkill, "/F", "/T", "/PID", str(self._child.pid)], capture_output=True)
                finally:
                    self._child.kill()

    def _watch(self, seconds: float | None, cleanup_seconds: float) -> None:
        for patience, gently in ((seconds, True), (cleanup_seconds, False)):
            with suppress(Empty):
                self._requests.get(timeout=None if patience is None else min(patience, threading.TIMEOUT_MAX))
            if self._closed:
                return
            self.interrupted = True
            self._stop(gently)

    def _drain(self, errors: io.TextIOWrapper, on_error_output: Callable[[str], None]) -> None:
        with errors:
            while text := errors.readline(CHUNK_BYTES):
                self.error_output = (self.error_output + text)[-KEPT_ERROR_CHARACTERS:]
                with suppress(OSError, ValueError):
                    on_error_output(text)
