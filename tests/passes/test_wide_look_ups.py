"""Chuffed takes memory for each number between the entries of a look-up, so far-apart entries get other forms."""

import re

import pytest

import mznflat
from tests.support.solving import solution_set


def numbers_spanned(text):
    """By the listed domains, and by the results of `array_int_element`."""
    domains = {
        name: re.findall(r"-?\d+", domain) for domain, name in re.findall(r"^var ([-{\d]\S*): (\w+)", text, re.M)
    }
    costly = {*re.findall(r"^var {\S*: (\w+)", text, re.M), *re.findall(r"array_int_element\(.*,(\w+)\) ", text)}
    costly |= set(re.findall(r"array_int_element\(.*,(\w+)\);", text))
    return sum(int(domains[name][-1]) - int(domains[name][0]) for name in costly if name in domains)


@pytest.mark.parametrize("optimize", [0, 1])
@pytest.mark.parametrize("target", ["std", "chuffed"])
@pytest.mark.parametrize("entries", [[7, 3_000_000, 40, 7], [-90_000_000, 5, 0, 90_000_000], [0, 2_000_000_000, 7, 7]])
def test_far_apart_entries(entries, target, optimize, chuffed):
    model = f"""
        array[1..3] of var 1..4: x; array[1..3] of var int: cost :: add_to_output = [{entries}[each] | each in x];
        constraint cost[1] <= cost[2] /\\ cost[2] != cost[3] /\\ cost[3] != {entries[2]};
    """
    assert numbers_spanned(mznflat.compile_string(model, solver=target, optimize=optimize).text) <= 5_000_000
    expected = {((a, b, c),) for a in entries for b in entries for c in entries if a <= b != c != entries[2]}
    assert solution_set(model, ["cost"], solver=chuffed, target=target, optimize=optimize) == expected


def test_entries_within_reach_keep_the_form_that_propagates_holes():
    text = mznflat.compile_string("var 1..3: i; var int: cost :: add_to_output = [5, 900000, 70][i];").text
    assert numbers_spanned(text) == 899_995 and "array_int_element" in text
