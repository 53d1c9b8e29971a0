"""Make a model on which the compiler fails as small as it will go."""

from tests.fuzz.tree import Variable, constant, shown_names, walk

SIMPLEST = {"int": (0, 1), "bool": (True, False), "set": (frozenset([1]),), "float": (1.0,), "par": (0,)}


def smaller(node):
    """Trees that differ in one place, the boldest first. Some use names that are no longer in scope."""
    args = node.args
    if node.op in ("model", "list", "rebased", "output") and len(args) > 1:
        for at in reversed(range(len(args))):
            yield node._replace(args=args[:at] + args[at + 1 :])
    if node.op != "constant":
        yield from (constant(node.type, value) for value in SIMPLEST.get(node.type, ()))
        yield from dict.fromkeys(each for each in walk(node)[1:] if each.type == node.type and each.op != "constant")
    # A promise of totality would not survive every change.
    if node.op != "function" or "promise_total" not in node.data.annotation:
        for at, argument in enumerate(args):
            for replacement in smaller(argument):
                yield node._replace(args=(*args[:at], replacement, *args[at + 1 :]))


def is_whole(model):
    """Whether it shows something, declares the names that it uses, and has no endless recursion."""
    declared, used = set(), set()
    for node in walk(model):
        if node.op in ("name", "call"):
            used.add(node.data)
        elif node.op == "function":
            calls_itself = any(each.op == "call" and each.data == node.data.result.name for each in walk(node))
            if calls_itself and node.args[0].op != "recursion":
                return False
            declared.update(each.name for each in (node.data.result, *node.data.parameters))
        elif isinstance(node.data, Variable) or "comprehension" in node.op:
            declared.add(getattr(node.data, "name", node.data))
    return used <= declared and (shown_names(model) or any(item.op == "output" for item in model.args))


def shrink(sample, failure, check, attempts=300):
    """A small sample for which `check` gives the same kind of failure, and that failure."""
    start = 0
    while attempts > 0:
        candidates = sample.smaller()
        for at in [*range(start, len(candidates)), *range(min(start, len(candidates)))]:
            if attempts <= 0 or not candidates[at].is_valid():
                continue
            again = check(candidates[at])
            attempts -= 1
            if again is not None and again.kind == failure.kind:
                sample, failure, start = candidates[at], again, at
                break
        else:
            break
    return sample, failure
