"""From what a solver says to the solutions, comments and statuses that are shown."""

from __future__ import annotations

from mznflat.base.lean import Callable, Generator, Iterable, Iterator, partial

from mznflat.base.diagnostics import CompileError, Fault
from mznflat.base.isolation import Worker
from mznflat.flat.core.provisos import STRICT, Proviso
from mznflat.output.distinct import Distinct
from mznflat.output.printer import Printer
from mznflat.output.reader import ERROR, WITHOUT_GAP, Answer, Said, is_status
from mznflat.output.solutions import Event
from mznflat.solving.claims import PROOFS, Claims


class Stream:
    """Decides which solutions and statuses are shown. `load` makes the printer, on the thread that runs it."""

    def __init__(self, load: Callable[[], Printer], non_unique: bool = False) -> None:
        self.load = load
        self.distinct = None if non_unique else Distinct()
        # How many solutions to show, or 0 for all; how many were; and whether more came.
        self.most = 0
        self.count = 0
        self.has_surplus = False
        self.printer: Printer | None = None
        # What whoever runs the solver knows beside the output model; see `Claims`.
        self.provisos: Callable[[], list[Proviso]] = list
        self.solver_range = 0
        self._waived: set[str] = set()
        self._answers = 0
        self._objective: object = None
        self._ready: list[Event] = []

    def has_enough(self) -> bool:
        return 0 < self.most <= self.count

    def events(self, batches: Iterable[list[Said]]) -> Generator[list[Event], None, None]:
        """Yield the events of each batch. An error comes after everything that was complete before it.

        The first batch should be empty and prompt: the output model is then loaded while the solver starts.
        """
        with Worker() as worker:
            try:
                for batch in batches:
                    if batch or self.printer is None:
                        yield from self._after(worker, partial(self._show, batch))
            except (Fault, CompileError, KeyboardInterrupt) as error:
                yield self._best_again()
                raise CompileError([error.diagnostic()]) if isinstance(error, Fault) else error from None
            yield self._best_again()

    def _after(self, worker: Worker, stage: Callable[[], None]) -> Iterator[list[Event]]:
        self._ready = []
        try:
            worker.call(stage)
        except CompileError:
            yield self._ready
            raise
        yield self._ready

    def _best_again(self) -> list[Event]:
        return [] if self.distinct is None else list(self.distinct.best_again())

    def _judged(self, printer: Printer, status: str) -> list[Event]:
        if status not in PROOFS:
            return [status]
        provisos = [each for each in (*printer.provisos(), *self.provisos()) if each.kind not in self._waived]
        claims = Claims(provisos, printer.objective is not None, self.solver_range)
        allowed, doubt = claims.judge(status, self._answers, self._objective)
        return [event for event in (doubt, allowed) if event]

    def _show(self, batch: list[Said]) -> None:
        printer = self.printer = self.printer or self.load()
        for said in batch:
            if not isinstance(said, Answer):
                if said == WITHOUT_GAP:
                    self._waived.add(STRICT)
                elif not isinstance(said, str) or not is_status(said):
                    self._ready.append(said)
                elif said == ERROR or not self.has_surplus:
                    self._ready += [*self._best_again(), *self._judged(printer, said)]
            elif self.has_enough():
                self.has_surplus = True
            else:
                try:
                    solution = printer.solution(said)
                except Fault:
                    self._show([] if said.supersedes is None else [said.supersedes])
                    raise
                self._answers, self._objective = self._answers + 1, solution.optimised
                if self.distinct is None or self.distinct.is_new(solution, printer.with_values):
                    self._ready.append(solution)
                    self.count += 1
