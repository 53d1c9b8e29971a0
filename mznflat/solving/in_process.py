"""Run a solver from PyPI on a thread. It is stopped like a `Process`, and what it says comes as values."""

from __future__ import annotations

import contextlib
import importlib
import threading
import time
from collections.abc import Callable

from mznflat.base import ON_WINDOWS, WAKE_SECONDS
from mznflat.base.diagnostics import Fault
from mznflat.flat.core.selection import Selection
from mznflat.output.reader import Said
from mznflat.solving.jobs import Flags, Job
from mznflat.solving.process import KEPT_ERROR_CHARACTERS
from mznflat.targets.target import Target

# A solver that is only just starting may miss a request to stop, so it is asked this often.
ASKING_SECONDS = 0.02
# How long after the time limit the solver is asked to stop, if it has not by itself.
GRACE_SECONDS = 0.1
# The solver waits for its reader once about this many values are unread.
MOST_UNREAD_VALUES = 4096


class InProcess:
    """A running solver. If it has not stopped `cleanup_seconds` after it was asked to, its best solution is said."""

    def __init__(
        self,
        solver: Target,
        selection: Callable[[], Selection],
        flags: Flags,
        cleanup_seconds: float,
        on_error_output: Callable[[str], None],
    ) -> None:
        self.interrupted = False
        self.error_output = ""
        self._on_error_output = on_error_output
        self._job: Job | None = None
        self._error: BaseException | None = None
        self._changed = threading.Condition()
        self._unread: list[Said] = []
        self._most_unread = 1
        self._ended = self._returned = self._given_up = self._closed = False
        # A signal handler may release a plain lock.
        self._wake = threading.Lock()
        self._wake.acquire()
        self._watcher = threading.Thread(target=self._watch, args=(flags.seconds, cleanup_seconds), daemon=True)
        threading.Thread(target=self._work, args=(solver, selection, flags, time.monotonic()), daemon=True).start()
        self._watcher.start()

    def said(self) -> list[Said]:
        """Wait for what the solver says next; an empty list means that it has ended."""
        with self._changed:
            while not self._unread and not self._ended:
                self._changed.wait(WAKE_SECONDS if ON_WINDOWS else None)
            unread, self._unread = self._unread, []
            self._changed.notify_all()
        return unread

    def interrupt(self) -> None:
        """Ask the solver to stop. A second request does not wait for it."""
        self._given_up, self.interrupted = self.interrupted, True
        self._wake_watcher()

    def wait(self) -> int:
        """Raise what the solver raised, or return the exit status 0."""
        if self._error is not None:
            raise self._error
        return 0

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        self._wake_watcher()
        self._watcher.join()

    def _wake_watcher(self) -> None:
        with contextlib.suppress(RuntimeError):
            self._wake.release()

    def _say(self, said: Said) -> None:
        with self._changed:
            self._changed.wait_for(lambda: len(self._unread) < self._most_unread or self._closed)
            if not self._closed and not self._ended:
                self._unread.append(said)
                self._changed.notify_all()

    def _log(self, text: str) -> None:
        self.error_output = (self.error_output + text)[-KEPT_ERROR_CHARACTERS:]
        with contextlib.suppress(OSError, ValueError):
            self._on_error_output(text)

    def _work(self, solver: Target, selection: Callable[[], Selection], flags: Flags, started: float) -> None:
        try:
            job = self._job = Job(selection(), flags, self._say, self._log, started)
            self._most_unread = 4 + MOST_UNREAD_VALUES // (4 + len(job.shown))
            job.stopped = self._ended
            job.finish(_load(solver)(job))
        except MemoryError:
            self._error = Fault(f"{solver.name} has run out of memory")
        except BaseException as error:
            self._error = error
        finally:
            with self._changed:
                self._returned = True
                self._changed.notify_all()
            self._wake_watcher()

    def _watch(self, seconds: float | None, cleanup_seconds: float) -> None:
        try:
            self._wake.acquire(timeout=-1 if seconds is None else min(seconds + GRACE_SECONDS, threading.TIMEOUT_MAX))
            deadline = time.monotonic() + cleanup_seconds
            while not self._returned:
                if self._job is not None:
                    self._job.stopped = True
                    self._job.on_stop()
                if self._given_up or time.monotonic() >= deadline:
                    break
                self._wake.acquire(timeout=ASKING_SECONDS)
            if self._job is not None:
                self._job.show_best()
        finally:
            with self._changed:
                self._ended = True
                self._changed.notify_all()


def _load(solver: Target) -> Callable[[Job], str]:
    try:
        solve: Callable[[Job], str] = importlib.import_module(solver.module).solve
    except ImportError as error:
        message = f"cannot load {solver.name}: {error}"
        raise Fault(message, notes=[solver.advice]).of_kind("configuration error") from None
    return solve
