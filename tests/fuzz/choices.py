"""Seeded choices."""

import random


class Choices:
    """`below(n)` makes every choice, as a number in range(n)."""

    def __init__(self, below):
        self.below = below

    def pick(self, choices):
        return choices[self.below(len(choices))]

    def chance(self, percent):
        return self.below(100) >= 100 - percent

    def between(self, low, high):
        return low + self.below(high - low + 1)

    def shuffled(self, items):
        return sorted(items, key=lambda _: self.below(1 << 30))


def seeded(seed):
    """A `below` that is the same in every version of Python."""
    uniform = random.Random(seed).random
    return lambda count: int(uniform() * count)
