"""Guesses at the name that was meant."""

from __future__ import annotations


def did_you_mean(name: str, known: list[str]) -> list[str]:
    import difflib

    by_folded = {candidate.lower(): candidate for candidate in sorted(known) if candidate}
    return [
        f"did you mean `{by_folded[close]}`?"
        for close in difflib.get_close_matches(name.lower(), list(by_folded), 1, 0.7)
    ]
