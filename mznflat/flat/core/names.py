"""FlatZinc identifiers."""

from __future__ import annotations

from mznflat.base.lean import Final

from mznflat.check.types import KEYWORDS

RESERVED: Final = KEYWORDS | {"show", "show_cond"}
# What stands for a name that is no identifier starts with this.
QUOTED: Final = "quoted_"


def identifier(name: str) -> str:
    """The name itself, if solvers can read it: Chuffed refuses a leading underscore."""
    if name.isascii() and name.isidentifier() and name[0].isalpha() and name not in RESERVED:
        return name
    return QUOTED + "".join([c if c.isascii() and c.isalnum() else f"_{ord(c):x}_" for c in name])


class Names:
    """Hands out names that differ from each other, and from every `stem_1`, `stem_2`... of a stem."""

    def __init__(self, taken: list[str]) -> None:
        # An annotation with a quoted name is written by its identifier.
        self.taken = {*taken, *map(identifier, taken)}
        self.stems: set[str] = set()
        for name in self.taken:
            stem, underscore, number = name.removesuffix("_not").rpartition("_")
            if underscore and number.isdecimal():
                self.stems.add(stem)

    def unique(self, wanted: str) -> str:
        """`wanted` must not end in a number."""
        name = identifier(wanted)
        while name in self.taken:
            name += "_"
        self.taken.add(name)
        return name

    def stem(self, wanted: str) -> str:
        stem = identifier(wanted)
        while stem in self.stems:
            stem += "_"
        self.stems.add(stem)
        return stem
