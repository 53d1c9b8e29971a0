"""One run of flattening: the flat model, and what builtins need beside it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from mznflat.diagnostics import Diagnostic
from mznflat.flat.model import FlatModel
from mznflat.values.enums import Enumeration


class Run(FlatModel):
    def __init__(self, trace: Callable[[str], None], seed: int) -> None:
        super().__init__()
        self.trace = trace
        self.seed = seed
        self.random: Any = None
        self.enums: dict[str, Enumeration] = {}
        self.warnings: list[Diagnostic] = []
        # Set while solutions are printed: `outputJSON`, with or without the objective.
        self.solution_json: Callable[[bool], Any] | None = None
        self.log: list[str] = []
        # How many fixed expressions have constrained variables on the side.
        self.side_effects = 0
        # Text for `output_to_section`, in which `shown_later` stands for the variables that `show` met.
        self.sections: list[tuple[str, str]] = []
        self.shown_later: list[tuple[Any, Any, str]] = []
        # The `let` variables that are annotated `::output`, each with its name and type.
        self.local_outputs: list[tuple[str, Any, Any]] = []
