"""Word a profile for people: its table, and where a compile was stopped."""

from __future__ import annotations

import os

from mznflat.base.diagnostics import Diagnostic, Fault
from mznflat.base.source import Span
from mznflat.flat.origins import Trail
from mznflat.flat.profile import CALLED, LINE, NOTICEABLE_SECONDS, PASS, STAGE, Row, combined, totals

MOST_LINES = 15
MOST_CALLED = 5
BAR_WIDTH = 10
MEASURES = ("constraints", "variables", "seconds")
# The stages whose names do not say what their rows hold.
LABELS = {"flattening": "flattening, outside the lines", "simplifying": "an unfinished pass"}


def stopped_at(origin: Span | None, stage: str) -> Diagnostic:
    """Say what was being compiled, and through which calls."""
    origin = origin if stage == "flattening" else None
    stop = Fault(f"stopped while {stage}{' this' if origin else ''}; the profile has what was made so far", origin)
    trail = origin if isinstance(origin, Trail) else None
    while trail is not None:
        if trail.site.call:
            stop.leave_call(trail.site.call, trail)
        trail = trail.outer
    return stop.diagnostic("warning")


def profile_table(rows: list[Row], block: str, width: int) -> str:
    """The costliest lines and the stages, which add up to the total; then the lines inside predicates and functions."""
    total = totals(rows)
    lines, called = ([row for row in rows if row["kind"] == kind] for kind in (LINE, CALLED))
    shown = _worth_showing(lines, MOST_LINES)
    others = [combined(lines[len(shown) :], "other lines")] if len(lines) > len(shown) else []
    table = ["".join(f"{measure:>11} {'':{BAR_WIDTH}}" for measure in MEASURES) + " source"]
    table += [_as_text(row, total, block, width) for row in [*shown, *others, *_stages(rows)]]
    table.append(_as_text(total, total, "", width))
    if inside := _worth_showing(called, MOST_CALLED):
        table += ["of which, inside predicates and functions:", *(_as_text(row, total, block, width) for row in inside)]
    return "\n".join(table) + "\n"


def _worth_showing(rows: list[Row], most: int) -> list[Row]:
    return [
        row for row in rows[:most] if row["constraints"] or row["variables"] or row["seconds"] >= NOTICEABLE_SECONDS
    ]


def _stages(rows: list[Row]) -> list[Row]:
    """The quick passes share one row, after the slow ones."""
    passes = [row for row in rows if row["kind"] == PASS]
    slow = [{**row, "text": f"the pass {row['text']}"} for row in passes if row["seconds"] >= NOTICEABLE_SECONDS]
    quick = combined(
        [row for row in passes if row["seconds"] < NOTICEABLE_SECONDS], "other passes" if slow else "passes"
    )
    stages: list[Row] = []
    for row in rows:
        if row["kind"] == STAGE:
            stages.append({**row, "text": LABELS.get(row["text"], row["text"])})
        elif passes and row is passes[0]:
            stages += [*slow, quick]
    return stages


def _as_text(row: Row, total: Row, block: str, width: int) -> str:
    figures = [f"{row['constraints']:,}", f"{row['variables']:,}", f"{row['seconds']:.3f}"]
    bars = [block * round(BAR_WIDTH * row[measure] / (total[measure] or 1)) for measure in MEASURES]
    cells = "".join(f"{figure:>11} {bar:{BAR_WIDTH}}" for figure, bar in zip(figures, bars, strict=True))
    if not row["line"]:
        return f"{cells} {row['text']}"
    line = f"{cells} {os.path.basename(row['file'])}:{row['line']}"
    text = "".join(c if c.isprintable() else " " for c in row["text"])
    return f"{line}  {text}"[: max(len(line), width - 1)]
