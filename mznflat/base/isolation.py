"""Run a stage with room for deep recursion and without the cyclic collector, then put everything back."""

from __future__ import annotations

import _thread
import gc
import sys
from mznflat.base.lean import Any, Callable, TypeVar

from mznflat.base import ON_WINDOWS, WAKE_SECONDS
from mznflat.base.diagnostics import CompileError, Diagnostic, Fault
from mznflat.base.limits import Limits

Result = TypeVar("Result")

# Interpreted code keeps its frames on the heap, and the stages count their own depth.
RECURSION_LIMIT = 1_000_000


class _Settings:
    """Changes the interpreter's settings when the first thread comes in, and restores them when the last one leaves."""

    def __init__(self) -> None:
        self.lock = _thread.allocate_lock()
        self.users = 0
        self.collecting = False
        self.recursion_limit = 0

    def start(self, work: Callable[[], None], stack_bytes: int) -> int:
        with self.lock:
            stack_size = _thread.stack_size(stack_bytes)
            try:
                return _thread.start_new_thread(work, ())
            finally:
                _thread.stack_size(stack_size)

    def __enter__(self) -> None:
        with self.lock:
            self.users += 1
            if self.users == 1:
                self.collecting, self.recursion_limit = gc.isenabled(), sys.getrecursionlimit()
                gc.disable()
                sys.setrecursionlimit(max(RECURSION_LIMIT, self.recursion_limit))

    def __exit__(self, *_: object) -> None:
        with self.lock:
            self.users -= 1
            if self.users == 0:
                sys.setrecursionlimit(self.recursion_limit)
                if self.collecting:
                    gc.enable()


_SETTINGS = _Settings()
_abandoned: set[int] = set()


def stop_if_abandoned() -> None:
    """End the stage on this thread if Ctrl-C has interrupted its caller."""
    if _thread.get_ident() in _abandoned:
        raise KeyboardInterrupt


class Worker:
    """A thread with a deep stack, on which stages run one after another. A fault comes back as a `CompileError`."""

    def __init__(self, limits: Limits | None = None) -> None:
        self._asked, self._finished = _thread.allocate_lock(), _thread.allocate_lock()
        self._asked.acquire()
        self._finished.acquire()
        self._stage: Callable[[], Any] | None = None
        self._outcome: dict[str, Any] = {}
        self._closed = False
        try:
            self._thread = _SETTINGS.start(self._serve, (limits or Limits()).stack_bytes())
        except (RuntimeError, ValueError, OverflowError):
            message = "there is not enough memory for the stack that these limits need"
            raise CompileError([Diagnostic(message)]) from None

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self._closed = True
        if self._asked.locked():
            self._asked.release()

    def _serve(self) -> None:
        while not self._closed:
            self._asked.acquire()
            stage, self._stage = self._stage, None
            if stage is not None:
                self._outcome = _attempt(stage)
                del stage
                self._finished.release()
        _abandoned.discard(_thread.get_ident())

    def call(self, stage: Callable[[], Result]) -> Result:
        """Run a stage and wait for it. After a `KeyboardInterrupt`, the worker can only be closed."""
        self._stage = stage
        self._asked.release()
        try:
            while not self._finished.acquire(timeout=WAKE_SECONDS if ON_WINDOWS else -1):
                pass
        except KeyboardInterrupt:
            _abandoned.add(self._thread)
            self._finished.acquire(timeout=0.5)
            raise
        if "error" in self._outcome:
            raise self._outcome.pop("error")
        result: Result = self._outcome.pop("result")
        return result


def _attempt(stage: Callable[[], Any]) -> dict[str, Any]:
    try:
        with _SETTINGS:
            return {"result": stage()}
    except Fault as fault:
        return {"error": CompileError([fault.diagnostic()])}
    except RecursionError:
        return {"error": CompileError([Diagnostic("expressions or calls are nested too deeply")])}
    except MemoryError:
        return {"error": CompileError([Diagnostic("the model does not fit in memory")])}
    except BaseException as error:
        return {"error": error}


def isolated(stage: Callable[[], Result], limits: Limits | None = None) -> Result:
    """Call `stage` on a worker of its own."""
    with Worker(limits) as worker:
        return worker.call(stage)
