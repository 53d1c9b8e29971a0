"""What docs/architecture.md shows of its model after each stage. A block names its stage after its language.

After a change to a stage, write the blocks anew, and read the difference and the text around it:

    python -m tests.walkthrough
"""

import re
import tempfile
from pathlib import Path

import mznflat
from mznflat.base.limits import Limits
from mznflat.base.source import Source
from mznflat.check.model import check_model
from mznflat.check.typed import Typed
from mznflat.evaluate.node import Node, Operand
from mznflat.evaluate.run import Run
from mznflat.lower.lowering import Lowering
from mznflat.lower.unit import Unit
from mznflat.syntax import ast
from mznflat.syntax.library import standard_library
from mznflat.syntax.parser import parse
from mznflat.syntax.program import Program

PAGE = Path(__file__).parents[1] / "docs" / "architecture.md"
BLOCK = re.compile(r"(```\w+ (\w+)\n)(.*?)(```)", re.S)
LABELS = ("name", "operators", "value", "number")
# Parts that come before the others, which are in the order of their names.
FIRST = ("array", "inner", "left")


def parts(value, base):
    if isinstance(value, Operand):
        return [value.node, *parts(value.next, base)]
    if isinstance(value, list):
        return [part for item in value for part in parts(item, base)]
    return [value] if isinstance(value, base) else []


def children(node, base):
    names = sorted((name for name in dir(node) if not name.startswith("_")), key=lambda name: name not in FIRST)
    return [part for name in names for part in parts(getattr(node, name, None), base)]


def label(node):
    holder = getattr(node, "variable", node)
    details = [getattr(holder, name, None) for name in LABELS if holder is node or name == "name"]
    details = [" ".join(each) if isinstance(each, list) else each for each in details]
    return " ".join([type(node).__name__, *(str(each) for each in details if isinstance(each, str | int))])


def outline(node, base, indent=""):
    """A node whose children are all leaves takes one line."""
    below = children(node, base)
    type_inst = f"  :  {node.type}" if base is Typed else ""
    if not any(children(child, base) for child in below):
        leaves = f" ({', '.join(map(label, below))})" if below else ""
        return f"{indent}{label(node)}{leaves}{type_inst}\n"
    return f"{indent}{label(node)}{type_inst}\n" + "".join(outline(child, base, indent + "  ") for child in below)


def trees(text):
    """The model's second constraint, in each form that has no text of its own."""
    program = Program(standard_library())
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "tiny.mzn").write_text(text, encoding="utf-8")
        program.add_model_file(str(Path(folder, "tiny.mzn")))
    # With nothing read in bulk.
    items = parse(standard_library().grammar, Source("tiny.mzn", text), False)
    parsed = [item for item in items if isinstance(item, ast.Constraint)][1].expression
    model = check_model(program)
    checked = model.constraints[1]
    lowered = Unit(Lowering(model.checker, Run(print, 0, Limits())), "").lower(checked)
    return {
        "syntax": outline(parsed, ast.Expression),
        "check": outline(checked, Typed),
        "lower": outline(lowered, Node),
    }


def stages(text):
    model = mznflat.Model.from_string(text)
    compiled = model.compile()
    return {
        "model": text,
        **trees(text),
        "rewrite": model.inlined(),
        "evaluate": model.compile(optimize=0).text,
        "passes": compiled.text,
        "emit": compiled.output_model,
    }


def shown(page):
    return {block[2]: block[3] for block in BLOCK.finditer(page)}


if __name__ == "__main__":
    page = PAGE.read_text(encoding="utf-8")
    current = stages(shown(page)["model"])
    PAGE.write_text(BLOCK.sub(lambda block: block[1] + current[block[2]] + block[4], page), encoding="utf-8")
