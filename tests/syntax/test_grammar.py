"""Lark reads models with the grammar as it stands, and the fast loop and its lexer read them the same way."""

import ast as python
import re
import tomllib
from pathlib import Path

import lark
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Source, Span
from mznflat.syntax.build import builder
from mznflat.syntax.lexer import Lexer
from mznflat.syntax.library import standard_library
from mznflat.syntax.parser import try_to_parse
from tests.language.case_file import read_cases
from tests.rewrite.snapshot_files import SNAPSHOTS
from tests.support.solving import solution_set

ROOT = Path(__file__).parents[2]
PARSER = lark.Lark.open(str(ROOT / "grammar" / "minizinc.lark"), parser="lalr", start="model")
ALIASES = {rule.alias for rule in PARSER.rules}
WORDS = sorted(each.pattern.value for each in PARSER.terminals if each.pattern.type == "str")
NOWHERE = Span(Source("", ""), 0, 0)
FIELDS = {}


def token_value(token):
    if token.type == "INVERSE":
        return token_value(lark.Token("NAME", token.removesuffix("^-1").removesuffix("⁻¹"))) + "⁻¹"
    if token.type == "NAME" and token.startswith("'"):
        return token[1:-1].replace("''", "'")
    return {"∀": "forall", "∃": "exists"}.get(token, str(token))


def built(tree, source):
    """The syntax tree for a tree of Lark's."""
    if not isinstance(tree, lark.Tree):
        return None if tree is None else token_value(tree)
    parts = [built(child, source) for child in tree.children]
    # The least integer is told by the sign before it.
    span = Span(source, tree.children[0].start_pos, 0) if tree.data == "integer" else NOWHERE
    return builder(tree.data)(span, parts) if tree.data in ALIASES else parts


def fields(node):
    """A syntax tree as plain values, without its spans."""
    if isinstance(node, list):
        return [fields(each) for each in node]
    if type(node).__module__ != "mznflat.syntax.ast":
        return repr(node)
    if type(node) not in FIELDS:
        FIELDS[type(node)] = [name for name in dir(node) if name[0] != "_" and name != "span"]
    return type(node).__name__, [fields(getattr(node, name)) for name in FIELDS[type(node)]]


def read_by_lark(text):
    try:
        return fields(built(PARSER.parse(text), Source("model", text)))
    except (lark.UnexpectedInput, Fault):
        return None


def read_by_the_fast_loop(text):
    items, faults = try_to_parse(standard_library().grammar, Source("model", text), False)
    return None if faults else fields(items)


def files(folder):
    paths = [path for path in sorted((ROOT / folder).rglob("*")) if path.suffix in (".mzn", ".dzn", ".ozn")]
    return [path.read_text(encoding="utf-8") for path in paths]


def language_cases():
    for case in read_cases():
        yield case.model
        yield from (content for kind, content in case.data_files if kind == "dzn")


def faults():
    for path in sorted((ROOT / "tests" / "faults").glob("*.toml")):
        for case in tomllib.loads(path.read_text(encoding="utf-8")).values():
            texts = {"m.mzn": case["model"], **case.get("files", {})}
            yield from (text for name, text in texts.items() if name.endswith((".mzn", ".dzn")))


def snapshots():
    for path in SNAPSHOTS:
        model, _, rest = path.read_text(encoding="utf-8").partition("==== ")
        yield from (model, rest.partition("\n")[2])


def strings_in_tests():
    """Those that the fast loop takes for a model."""
    trees = (python.parse(path.read_bytes()) for path in sorted((ROOT / "tests").rglob("*.py")))
    texts = {node.value for tree in trees for node in python.walk(tree) if isinstance(node, python.Constant)}
    texts = sorted(text for text in texts if isinstance(text, str) and text.rstrip().endswith(";"))
    return [text for text in texts if read_by_the_fast_loop(text)]


@pytest.mark.parametrize("folder", ["fixtures", "stdlib", "benchmarks/models", "tests/stored"])
def test_lark_and_the_fast_loop_make_the_same_tree_of_each_file(folder):
    assert files(folder)
    for text in files(folder):
        assert read_by_lark(text) == read_by_the_fast_loop(text) is not None, text


@pytest.mark.parametrize("models", [language_cases, faults, snapshots, strings_in_tests])
def test_lark_and_the_fast_loop_make_the_same_tree_of_each_test_model_or_both_refuse_it(models):
    trees = {text: read_by_the_fast_loop(text) for text in models()}
    assert sum(tree is not None for tree in trees.values()) > 50
    assert [text for text, tree in trees.items() if read_by_lark(text) != tree] == []


@pytest.mark.parametrize(
    "text",
    [
        "var 1..3: x; var 1.0..3e0: y; int: internal = 0x1F + 0o17; float: f = 0x1.8p1 + 0x.8p-1 + 0xAp0;",
        "int: 'a b' = 'it''s' `max` _c + A^-1(b) + 'A b'⁻¹(c) + x⁻¹ + t.1.2 + r.'a b';",
        "constraint ∀(i ∈ 1<..<∞)(¬a ∧ b ∨ c ⊻ d → e ↔ f ≠ g ∪ h ∩ k ∖ l);",
        '\ufeffint:\xa0n; /* a \udce9\n */ string: \'é\udce9\' = "\udce9 /* % \\" "; % the end',
        'output ["a\\(x) % b\\(f(y) ++ ") \\(z)") /* c */ \\((1))"];',
        "type T = A ++ % more\n record(int: a); type U = A ++\xa0var tuple(int); A ++ B: x;",
        "a = [||]; b = [| A: B: | C: 1, 2 | |]; c = [| | 1 | 2 |, | 3 | 4 | |]; d = [| | | |]; e = x[.., 1.., ..<2];",
    ],
)
def test_they_make_the_same_tree_of_rare_syntax(text):
    assert read_by_lark(text) == read_by_the_fast_loop(text) is not None


def test_larks_tree_has_a_flat_list_of_items():
    tree = PARSER.parse("var 1..3: x; constraint x > 1; solve maximize x;")
    assert [item.data for item in tree.children] == ["declaration", "constraint", "optimize"]


def test_the_keywords_are_the_words_that_the_rules_use():
    reserved = re.findall(r"\b[a-z]{2,}\b", PARSER.get_terminal("NAME").pattern.value)
    assert reserved == [word for word in WORDS if word.isalpha()]
    for word in reserved:
        assert read_by_lark(f"int: {word};") is read_by_the_fast_loop(f"int: {word};") is None
        assert read_by_lark(f"int: {word}_;") == read_by_the_fast_loop(f"int: {word}_;") is not None


@pytest.fixture(scope="module")
def longest_token_lexer():
    """Lark's lexer for all the tokens that can come outside a string."""
    terminals = [each for each in PARSER.terminals if each.name not in ("STRING_MIDDLE", "STRING_END")]
    return lark.lexer.BasicLexer(lark.common.LexerConf(terminals, PARSER.lexer_conf.re_module, PARSER.ignore_tokens))


def tokens_by_lark(lexer, text):
    try:
        for token in lark.lexer.LexerThread.from_text(lexer, text).lex(None):
            yield token.type, token.start_pos, token_value(token)
    except lark.UnexpectedCharacters as error:
        yield "$UNKNOWN", error.pos_in_stream, error.char


def tokens_by_hand(text):
    grammar = standard_library().grammar
    lexer = Lexer(grammar, Source("model", text), 0)
    while lexer.symbol != grammar.unknown and (lexer.advance() or lexer.symbol != grammar.end):
        yield grammar.symbols[lexer.symbol], lexer.start, lexer.value


FRAGMENTS = [
    *"aepox019_.^-+/*%\\<>=~:|(){};,'\"`$ \t\n⁻¹é٣∀\xa0\udce9",
    "^-1(",
    "0x",
    "++",
    "\\(",
    "/*",
    "*/",
    "1e",
    "var",
]


@settings(max_examples=1500, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(FRAGMENTS * 3 + WORDS), max_size=10).map("".join))
@example(" ".join(WORDS))
@example(" ".join(f"++ {word}" for word in WORDS))
def test_the_hand_written_lexer_finds_the_tokens_that_larks_does(longest_token_lexer, text):
    assert list(tokens_by_hand(text)) == list(tokens_by_lark(longest_token_lexer, text))


def test_a_quoted_field_keeps_the_point_that_it_starts_with():
    model = "record(int: a, int: '.a'): r = (a: 1, '.a': 2); var 0..9: x; constraint x = r.'.a' + (3, 4).2;"
    assert solution_set(model, "x") == {(6,)}
