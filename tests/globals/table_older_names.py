"""Names with a type in them, which only come with a file of their own."""

from .case import Case, array, bools, ints, sets

THREE = range(1, 4)
KINDS = {
    "bool": (bools(), "x", "y"),
    "int": (ints(0, 2), "x", "y"),
    "float": (ints(0, 2), "[0.5 * v | v in x]", "0.5 * y"),
    "set": (sets(1, 2), "x", "y"),
}


def lookup_cases(kind, element, items, value):
    variables = {"x": array(element, THREE), "y": element}
    return [
        Case(
            f"member_{kind}_by_file",
            f"member_{kind}({items}, {value})",
            variables,
            lambda x, y: y in x,
            f'include "member_{kind}.mzn";',
        ),
        Case(
            f"element_{kind}_by_file",
            f"element_{kind}(i, {items}, {value})",
            {**variables, "i": ints(0, 3)},
            lambda x, y, i: i in THREE and x[i - 1] == y,
            f'include "element_{kind}.mzn";',
        ),
    ]


def position_case(kind, name, best):
    element, items, _ = KINDS[kind]
    return Case(
        f"{name}_arg_{kind}_by_file",
        f"{name}_arg_{kind}({items}, i)",
        {"x": array(element, THREE), "i": ints(0, 4)},
        lambda x, i: i == x.index(best(x)) + 1,
        f'include "arg_{name[:3]}_{kind}.mzn";',
    )


CASES = [
    *(case for kind, spelling in KINDS.items() for case in lookup_cases(kind, *spelling)),
    *(position_case(kind, *extreme) for kind in ("bool", "float") for extreme in (("maximum", max), ("minimum", min))),
]
