"""Random calls of the globals that a target keeps native, with the arguments that solvers tend to get wrong:
constants, holes, negative values, zero durations, other index bases, and one variable in two places.
"""

import random


class Arguments:
    """Each method gives the text of one argument, and declares the variables in it."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick, self.between = self.random.choice, self.random.randint
        self.names = {"int": [], "bool": [], "set": []}
        self.lines = []
        self.size = self.pick([1, 2, 3, 3, 4, 4, 5])
        self.first = self.pick([1, 1, 1, 0, -2, 3])
        self.sharing = self.pick([0, 0.3])
        self.assignments = 1

    def _variable(self, kind, type_inst, size, constant):
        earlier = self.names[kind]
        if self.random.random() < 0.12 or self.assignments * size > 4000:
            return constant
        shared = self.pick(earlier) if earlier and self.random.random() < self.sharing else None
        name = f"{kind}{len(earlier)}"
        earlier.append(name)
        # An equation after the call makes two variables one when the library has already looked at them.
        self.lines.append(f"var {type_inst}: {name};" + (f" constraint {name} = {shared};" if shared else ""))
        self.assignments *= 1 if shared else size
        return name

    def int(self, low=-1, high=2):
        values = [value for value in range(low, high + 1) if self.random.random() < 0.85] or [low]
        return self._variable("int", self.listed(values, "{}"), len(values), str(self.pick(values)))

    def bool(self):
        return self._variable("bool", "bool", 2, self.pick(["true", "true", "false"]))

    def set(self, low, high):
        return self._variable("set", f"set of {low}..{high}", 2 ** (high - low + 1), self.subset(low, high))

    def listed(self, items, brackets="[]"):
        return brackets[0] + ", ".join(map(str, items)) + brackets[1]

    def array(self, element, size=None, first=1):
        size = self.size if size is None else size
        return f"array1d({first}..{first + size - 1}, {self.listed(element() for _ in range(size))})"

    def ints(self, low=-1, high=2, size=None, first=1):
        return self.array(lambda: self.int(low, high), size, first)

    def bools(self, size=None, first=1):
        return self.array(self.bool, size, first)

    def numbers(self, low, high, size=None, first=1):
        return self.array(lambda: self.between(low, high), size, first)

    def amounts(self):
        low = self.pick([0, 1, 1])
        return self.numbers(low, 3) if self.random.random() < 0.6 else self.ints(low, low + 1)

    def switched_amounts(self):
        return self.array(lambda: f"{self.pick([1, 1, 1, 2, 2, 3])} * {self.bool()}")

    def subset(self, low, high):
        return self.listed((value for value in range(low, high + 1) if self.random.random() < 0.6), "{}")

    def matrix(self, rows, columns, element):
        return f"array2d(1..{rows}, 1..{columns}, {self.listed(element() for _ in range(rows * columns))})"

    def successors(self, first, target):
        return self.ints(target - (self.size < 4), target + self.size - 1, first=first)

    def optional_starts(self):
        return self.array(lambda: f"if {self.bool()} then {self.int(0, 2)} else <> endif")

    def automaton(self, symbols="2"):
        table = self.matrix(3, 2, lambda: self.pick([0, 1, 1, 2, 2, 3, 3]))
        return f"3, {symbols}, array2d(1..3, {'1..2' if symbols == '2' else symbols}, {table}), 1, {self.subset(1, 3)}"


def _inverse(a):
    other = a.pick([a.first, 1, 0])
    return f"inverse({a.successors(a.first, other)}, {a.successors(other, a.first)})"


def _channel(name, element):
    def call(a):
        other, a.first = a.pick([1, 0, 2]), a.pick([1, 1, 0, 2, -1])
        left = a.array(lambda: element(a, other - a.pick([0, 0, 1]), other + 1), 2, a.first)
        return f"{name}({left}, {a.array(lambda: a.set(a.first, a.first + a.pick([1, 1, 2])), 2, other)})"

    return call


def _cover(a):
    return a.listed(a.random.sample(range(-1, 4), 2))


def _bins(a):
    return f"{a.ints(a.first - 1, a.first + 1)}, {a.numbers(0, 3)}"


CALLS = {
    "all_different": lambda a: f"all_different({a.ints(-1, 3)})",
    "all_equal": lambda a: f"all_equal({a.ints()})",
    "among": lambda a: f"among({a.int(-1, 3)}, {a.ints()}, {a.subset(-1, 3)})",
    "arg_max": lambda a: f"{a.int(-2, 4)} = arg_max({a.ints(first=a.first)})",
    "arg_min": lambda a: f"{a.int(-2, 4)} = arg_min({a.ints(first=a.first)})",
    "arg_max_bool": lambda a: f"{a.int(-2, 4)} = arg_max({a.bools(first=a.first)})",
    "at_least": lambda a: f"at_least({a.between(-1, 3)}, {a.ints()}, 1)",
    "at_most": lambda a: f"at_most({a.between(-1, 3)}, {a.ints()}, 1)",
    "bin_packing": lambda a: f"bin_packing({a.between(0, 4)}, {_bins(a)})",
    "bin_packing_capa": lambda a: f"bin_packing_capa({a.numbers(0, 5, 2, a.first)}, {_bins(a)})",
    "bin_packing_load": lambda a: f"bin_packing_load({a.ints(-1, 5, 2, a.first)}, {_bins(a)})",
    "circuit": lambda a: f"circuit({a.successors(a.first, a.first)})",
    "subcircuit": lambda a: f"subcircuit({a.successors(a.first, a.first)})",
    "count": lambda a: f"count_eq({a.ints()}, {a.int()}, {a.int(-1, 3)})",
    "cumulative": lambda a: f"cumulative({a.ints(-1, 1)}, {a.amounts()}, {a.amounts()}, {a.pick([3, 4, a.int(1, 4)])})",
    "cumulative_fixed": lambda a: f"cumulative({a.ints(-1, 3)}, {a.numbers(0, 3)}, {a.numbers(1, 2)}, 2)",
    "cumulative_switched": lambda a: f"cumulative({a.ints(0, 2)}, {a.numbers(1, 2)}, {a.switched_amounts()}, 2)",
    "cumulative_opt": lambda a: f"cumulative({a.optional_starts()}, {a.amounts()}, {a.amounts()}, {a.between(2, 4)})",
    "diffn": lambda a: f"diffn({a.ints(-1, 1)}, {a.ints(0, 2)}, {a.amounts()}, {a.amounts()})",
    "diffn_nonstrict": lambda a: f"diffn_nonstrict({a.ints(-1, 1)}, {a.ints(0, 2)}, {a.amounts()}, {a.amounts()})",
    "disjunctive": lambda a: f"disjunctive({a.ints(-2, 4)}, {a.amounts()})",
    "disjunctive_strict": lambda a: f"disjunctive_strict({a.ints(-2, 4)}, {a.amounts()})",
    "disjunctive_opt": lambda a: f"disjunctive({a.optional_starts()}, {a.amounts()})",
    "global_cardinality": lambda a: f"global_cardinality({a.ints()}, {_cover(a)}, {a.ints(-1, 3, 2)})",
    "global_cardinality_closed": lambda a: f"global_cardinality_closed({a.ints()}, {_cover(a)}, {a.ints(0, 3, 2)})",
    "global_cardinality_low_up": lambda a: (
        f"global_cardinality({a.ints()}, {_cover(a)}, {a.numbers(-1, 1, 2)}, {a.numbers(0, 3, 2)})"
    ),
    "global_cardinality_low_up_closed": lambda a: (
        f"global_cardinality_closed({a.ints()}, {_cover(a)}, {a.numbers(-1, 1, 2)}, {a.numbers(0, 3, 2)})"
    ),
    "increasing": lambda a: f"increasing({a.ints()})",
    "increasing_bool": lambda a: f"increasing({a.bools()})",
    "inverse": _inverse,
    "lex_less": lambda a: f"lex_less({a.ints(-1, 1)}, {a.ints(-1, 1)})",
    "lex_lesseq": lambda a: f"lex_lesseq({a.ints(-1, 1)}, {a.ints(-1, 1)})",
    "lex_less_bool": lambda a: f"lex_less({a.bools()}, {a.bools()})",
    "lex_lesseq_bool": lambda a: f"lex_lesseq({a.bools()}, {a.bools()})",
    "maximum": lambda a: f"maximum({a.int()}, {a.ints()})",
    # Chuffed gets clauses where the values are few.
    "maximum of many values": lambda a: f"maximum({a.int()}, [{a.int(-16, 2)}, {a.int()}, {a.int()}])",
    "minimum of many values": lambda a: f"minimum({a.int()}, [{a.int(-1, 17)}, {a.int()}, {a.int()}])",
    "minimum": lambda a: f"minimum({a.int()}, {a.ints()})",
    "member": lambda a: f"member({a.ints()}, {a.int()})",
    "nvalue": lambda a: f"nvalue({a.int(0, 4)}, {a.ints()})",
    "regular": lambda a: f"regular({a.ints(0, 3)}, {a.automaton()})",
    "regular_set": lambda a: f"regular({a.ints(-1, 1)}, {a.automaton('-1..0')})",
    "seq_precede_chain": lambda a: f"seq_precede_chain({a.ints(a.pick([-1, 1]), 3)})",
    "value_precede": lambda a: f"value_precede({a.between(-1, 2)}, {a.between(-1, 3)}, {a.ints()})",
    "sort": lambda a: f"sort({a.ints(-1, 1)}, {a.ints(-1, 1)})",
    "table": lambda a: f"table({a.ints(-1, 1)}, {a.matrix(a.between(1, 12), a.size, lambda: a.between(-1, 1))})",
    "table_bool": lambda a: f"table({a.bools()}, {a.matrix(5, a.size, lambda: a.pick(['true', 'false']))})",
    "disjoint": lambda a: f"disjoint({a.set(-1, 1)}, {a.set(0, 2)})",
    "partition_set": lambda a: f"partition_set({a.array(lambda: a.set(-1, 1))}, {a.subset(-1, 1)})",
    "int_set_channel": _channel("int_set_channel", Arguments.int),
    "inverse_set": _channel("inverse_set", Arguments.set),
    "range": lambda a: f"range({a.ints(-1, 1, 3, a.first)}, {a.set(a.first, a.first + 2)}, {a.set(-1, 1)})",
}


def random_model(name, seed):
    """The model's text, and the names of its variables."""
    arguments = Arguments(f"{name} {seed}")
    call = CALLS[name](arguments)
    names = [name for group in arguments.names.values() for name in group]
    return "\n".join(['include "globals.mzn";', f"constraint {call};", *arguments.lines]), names
