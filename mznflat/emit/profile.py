"""Count what each line of the model cost, for `--profile`."""

from __future__ import annotations

from bisect import bisect_left
from mznflat.base.lean import Any

from mznflat.base.source import Span
from mznflat.flat.core.model import FlatModel
from mznflat.flat.origins import Tracker


def profile(model: FlatModel, tracker: Tracker) -> list[dict[str, Any]]:
    """Count the written constraints and variables, and the seconds, of each source line; the largest comes first."""
    rows: dict[tuple[str, int], dict[str, Any]] = {}

    def row(span: Span) -> dict[str, Any]:
        key = (span.source.name, span.line())
        if key not in rows:
            text = span.source_line().strip()[:200]
            rows[key] = {"file": key[0], "line": key[1], "text": text, "variables": 0, "constraints": 0, "seconds": 0.0}
        return rows[key]

    tracker.settle(model)
    for span, seconds in tracker.seconds.items():
        row(span)["seconds"] += seconds
    for constraint in model.selection.constraints:
        if constraint.origin is not None:
            row(constraint.origin)["constraints"] += 1
    for variable in model.selection.variables:
        owner = tracker.owners[bisect_left(tracker.serials, variable.serial & ~1)]
        if owner is None and variable.definition is not None:
            owner = variable.definition.origin
        if owner is not None:
            row(owner)["variables"] += 1
    return sorted(rows.values(), key=lambda each: (-each["constraints"] - each["variables"], -each["seconds"]))
