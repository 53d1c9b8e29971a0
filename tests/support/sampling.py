"""Keep the default run short: of a long table of cases, only a share runs without `--exhaustive`."""

import pytest


def in_turn(number, period):
    """The marks that let one case in each `period` run by default."""
    return [] if number % period == 0 else [pytest.mark.exhaustive]


def sampled(cases, period, offset=0):
    return [
        pytest.param(*case.values, id=case.id, marks=in_turn(number + offset, period))
        for number, case in enumerate(cases)
    ]
