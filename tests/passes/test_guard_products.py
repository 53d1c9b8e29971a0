"""Chuffed is right on products beyond its ±500,000,000, and on factors whose product passes 32 bits."""

import subprocess

import pytest

import mznflat
from tests.support.gecode import GIVE_UP_SECONDS

LARGE = [(-3_000_000, -300), (3_000_000, -300), (-30_000, 30_000), (30_000, 30_000), (0, 7)]
PAST_32_BITS = [(65_536, 65_537), (-65_536, 65_537), (400_000_000, -7), (-46_341, -46_341), (3, -5)]


def products(pairs, factor, result, target, level, tmp_path):
    choices = "".join(f"constraint i = {at} -> x = {x} /\\ y = {y};" for at, (x, y) in enumerate(pairs))
    model = f"""var {factor}: x; var {factor}: y; var {result}: z; var 0..{len(pairs) - 1}: i;
        constraint z = x * y; {choices} solve :: int_search([i], input_order, indomain_min) satisfy;"""
    flat = mznflat.compile_string(model, solver=target, optimize=level)
    flat.write(tmp_path / "m.fzn")
    command = ["fzn-chuffed", "-a", tmp_path / "m.fzn"]
    printed = subprocess.check_output(command, text=True, timeout=GIVE_UP_SECONDS)
    return [each["z"] for each in flat.solutions(printed)]


@pytest.mark.parametrize("target", ["std", "chuffed"])
@pytest.mark.parametrize(("factor", "level"), [("int", 1), ("-3000000..3000000", 0)])
def test_a_large_product_of_either_sign_is_exact(factor, level, target, chuffed, tmp_path):
    found = products(LARGE, factor, "-900000100..900000100", target, level, tmp_path)
    assert found == [x * y for x, y in LARGE]


@pytest.mark.parametrize(("factor", "result"), [("int", "int"), ("-400000000..400000000", "-1000000000..1000000000")])
def test_factors_may_multiply_to_more_than_32_bits(factor, result, chuffed, tmp_path):
    assert products(PAST_32_BITS, factor, result, "chuffed", 1, tmp_path) == [-15]


def test_a_product_that_the_model_declares_itself_is_guarded_too():
    model = """predicate int_times(var int: a, var int: b, var int: c);
        var -30000..30000: x; var -30000..30000: y; var -900000000..900000000: z; constraint int_times(x, y, z);"""
    assert mznflat.compile_string(model, solver="chuffed").text.count("constraint int_times(") == 2
