"""What to write instead, for the syntax errors that habits from other languages and from maths lead to.

Only an error imports this. Each pattern is matched against the item so far, without its comments and the contents of
its strings, then `¦` where parsing stopped, then the rest of that line. The first that matches gives the advice.
"""

from __future__ import annotations

import re
import unicodedata

from mznflat.base.source import Span

LONGEST_CONTEXT = 300
STRING_OR_COMMENT = r'("(?:[^"\\\n]|\\.)*+"?)|%[^\n]*+|/\*[\s\S]*?\*/'
ITEM_WORDS = "constraint|solve|output|include|predicate|function|test|annotation|enum|array|var|par|int|float|bool|set"
CLOSERS = {"(": ")", "[": "]", "{": "}", "[|": "|]", "if": "endif"}
LOOKALIKES = {
    "“": '"', "”": '"', "„": '"', "‘": "'", "’": "'", "−": "-", "–": "-", "—": "-", "×": "*", "·": "*", "⋅": "*",
    "÷": "div", "²": "^2", "³": "^3", "…": "..", "≦": "<=", "≧": ">=", "⩽": "<=", "⩾": ">=", "√": "sqrt(x)",
    "∑": "sum(i in 1..n)(...)", "Σ": "sum(i in 1..n)(...)", "∏": "product(i in 1..n)(...)", "∅": "{}",
    "∉": "not (x in s)", "⊂": "subset", "⊃": "superset", "⟹": "->", "⟺": "<->",
}  # fmt: skip

# These stand for a name, the end of an operand, and the type of a declaration.
PARTS = {
    "NAME": r"[A-Za-z]\w*+",
    "OPERAND": r"[\w)\]}]",
    "TYPE": r"(?:(?:var|par|opt|set of|array ?\[[^\]]*\] ?of) )*(?:int|float|bool|string|\w+|\S+ ?\.\. ?\S+|\{.*\})",
    "FOLD": r"(forall|exists|sum|product|min|max|count)",
}
LOOP = "loops are written `constraint forall(i in 1..n)(...);`, `sum(i in 1..n)(...)` or `[... | i in 1..n]`"
DOMAIN = "give a variable its domain first, as in `var 0..9: x;`"
CONDITIONAL = "a conditional is written `if a then b else c endif`"
FUNCTION = "write `function int: f(int: x) = ...;` or `predicate p(var int: x) = ...;`, whose body is one expression"

OPERATORS = [
    (r"\(NAME in [\w.+ -]+¦(?:and|&&|;) ?NAME in\b", "separate generators with commas"),
    (r"¦&", "`and` is written `/\\\\`"),
    (r"¦\|\||\|¦\||OPERAND ?¦(?i:or)\b|^constraint [^\[{]*OPERAND ?¦(?:\||v |\\ )", "`or` is written `\\\\/`"),
    (r"OPERAND ?¦(?i:and)\b", "`and` is written `/\\\\`"),
    (r"[<>=] ?\w+ \^ [^<>=]*¦[<>=!]", "`^` is a power; `and` is written `/\\\\`"),
    (r"([<>])¦\1", "there are no bit shifts: multiply by `2 ^ n`, or divide with `div`"),
    (r"OPERAND ?¦(?:MOD|Mod|rem|modulo)\b", "the remainder is written `mod`"),
    (r"¦\\\\/|/\\¦\\", "`/\\\\` and `\\\\/` have one backslash each"),
    (r"=¦!", "`not equal` is written `!=`"),
    (r"¦[!~]\s*(?:\(|NAME)", "negation is written `not`, as in `not (x = 1)`"),
    (r"OPERAND ?¦not in\b", "write `not (x in s)`"),
    (r"\*¦\*", "a power is written `x ^ 2` or `pow(x, 2)`"),
    (r"(?:^|[;,(\[{] ?)¦(?://|#(?! ?include)|--)|^--.*¦", "a comment starts with `%`, or stands between `/*` and `*/`"),
    (r"/¦/", "integer division is written `div`, and a comment starts with `%`"),
    (r"<=¦>|¦<=>", "`if and only if` is written `<->`"),
    (r"==¦>|¦==>|-¦->|OPERAND ?¦(?i:implies)\b", "implication is written `->`"),
    (r"=¦>|¦=>", "write `>=` for `at least`, or `->` for `implies`"),
    (r"=¦<|¦=<", "`at most` is written `<=`"),
    (r"([<>]) ¦=", "write `\\1=` without a space"),
    (r"¦! =|OPERAND ?¦<>|/¦=|!=¦=|OPERAND ?¦(?:is not|ne|neq)\b", "`not equal` is written `!=`"),
    (r"==¦=|OPERAND ?¦(?:is|eq|equals)\b", "equality is written `=`"),
    (r"OPERAND ?¦iff\b", "`if and only if` is written `<->`"),
    (r"¦:=|:¦=", "a value is given with `=`"),
    (r"[-+*]¦=|\+\+ ?¦[;)]", "a name has one value, which never changes; add values up with `sum(i in 1..n)(...)`"),
    (r"¦\?", CONDITIONAL),
    (r"¦\\(?:le|ge|ne|in|sum|cdot|times|forall|land|lor)", "write `<=`, `>=`, `!=`, `in`, `*` and so on, not LaTeX"),
    (r"\.\.¦\.|\.\. ?¦\.\.|(?:\bin |\[|\bvar )[\w+-]+ ?¦(?::(?! ?NAME ?[;=])|to\b)", "a range is written `1..n`"),
    (r"\d¦_\d", "write a number without separators"),
    (r"(?<![\w.)\]])¦\.(\d+)", "write `0.\\1`"),
    (r"(?<![\w.])(\d+)\.(?: ?¦(?!\.))", "write `\\1.0`"),
    (r"(?<![\w.])([\d.]+)¦(NAME)", "write `\\1 * \\2` for a product; a name starts with a letter"),
    (r"(?:(?<![\w.])[\d.]+ ?|(?:[^\w)\s] ?|\bconstraint )\([^()]*\) ?)¦\(", "a product needs its `*`"),
    (r"(?:[-+*=<>(,]|\bconstraint|imize) ?¦\|[^|\]]+\|(?!\])", "write `abs(x)` for a number, or `card(s)` for a set"),
    (
        r"(?<![-<])(?:[<>]=?|[!=]?=)(?!>)[^<>=]*¦(?:[<>]=?|[!=]?=)",
        "comparisons do not chain: write `a < b /\\\\ b < c`",
    ),
]

ITEMS = [
    (r"^(?:import|from|using|require) ?¦|¦# ?include|^include ?¦", 'write `include "globals.mzn";`'),
    (r"¦#", "a comment starts with `%`, or stands between `/*` and `*/`"),
    (r"^(?:solve ?.*)?¦?\b(?i:(min|max)imise)\b", "write `solve \\1imize ...;`"),
    (r"^¦?(?i:(min|max)imize)\b|^solve ?(?:::.*)?¦(?i:(min|max)(?:imize|imum)?)\b", "write `solve \\1\\2imize ...;`"),
    (r"^solve (min|max)imize ?¦(?:;|$)", "say what to \\1imize, as in `solve \\1imize cost;`"),
    (r"^solve (min|max)imize NAME ?¦:", "the objective has no name: write `solve \\1imize ...;`"),
    (r"^solve ¦(\w+_search)", "an annotation follows `::`, as in `solve :: \\1(...) satisfy;`"),
    (r"^solve (?:min|max)imize .*¦,", "there is one objective; weigh several in a sum, such as `100 * x + y`"),
    (r"^solve .*¦(?:subject|such|s\.t|where)\b|^solve satisfy ?¦[^;]", "write `constraint ...;` for each constraint"),
    (r"^solve (min|max)imize ?¦[=:]", "write `solve \\1imize ...;`"),
    (r"^solve ?¦|^¦satisfy\b", "write `solve satisfy;`, `solve minimize ...;` or `solve maximize ...;`"),
    (
        r"^(?i:subject ¦to|such ¦that|s\.t\.?|st\b|constraints\b|constrain\b)",
        "write `constraint ...;` for each constraint",
    ),
    (r"^constraint ?¦:", "`constraint` takes no colon"),
    (r"^constraint (NAME) ?¦:", 'a constraint is named like this: `constraint :: "\\1" ...;`'),
    (
        r"^(Constraint|Solve|Output|Include|Var|Array|Enum|Predicate|Function|CONSTRAINT|VAR)\b",
        "keywords are lower case",
    ),
    (r"^(?:print|printf|println|display|echo|console\.log|System\.out)\b", 'print with `output ["x = \\\\(x)"];`'),
    (r"^output\b[^\[]*¦,", 'output takes one array of strings: `output ["x = ", show(x)];`'),
    (r"^(?:def|void|fun|func|fn) ¦|^function (?:\w+ )?NAME ?\(.*¦|^function \w+ ¦NAME ?\(", FUNCTION),
    (r"^(?:function|predicate|test)\b.*(?:\breturn ¦|= ?¦constraint)", FUNCTION),
    (r"^(?:function|predicate|test)\b[^=]*\) ?¦", FUNCTION),
    (r"\bf¦\"", 'a value is spliced into a string like this: "x = \\\\(x)"'),
    (r"^(?:for|foreach|while|do|loop)\b(?! ?:)|^constraint (?:for|foreach|while)\b", LOOP),
    (r"^¦let\b|^let ¦", "declare a name like this: `int: n = 3;`"),
]

DECLARATIONS = [
    (r"^var (?:int|float) ?(?:: ?)?¦-?\d|^var (?:int|float) ?: ?NAME ?¦(?:in\b|[<>])|^var -?\d+ ?¦,", DOMAIN),
    (r"^(?:variable|decision) ¦|\bvar ?¦:|^(?:int|float|bool) ?: ?¦var NAME", DOMAIN),
    (r"^enum ?¦: ?(NAME)|^enum (NAME) ?(?:¦[{:]|= ?NAME ?¦,)", "write `enum \\1\\2 = {A, B, C};`"),
    (r"^var (NAME) ?(?:: ?¦|¦in )([^;=]+)", "the type comes first: `var \\2: \\1;`"),
    (
        r"^(NAME) ?: ?¦((?:var|int|float|bool|string|set|array|\d)[^;=]*?) ?(?:[;=]|$)",
        "the type comes first: `\\2: \\1`",
    ),
    (r"^(?:param|const|final|let) ¦(NAME)", "a parameter is declared with its type, as in `int: \\1;`"),
    (r"^(?:d?var) (NAME) ?¦(?:[;{<>=,]|binary|integer)|^dvar ¦", DOMAIN),
    (r"^set ?¦(?::|(?!of\b)) ?(NAME)", "write `set of int: \\1`"),
    (r"^var ¦(?:array|list)\b", "`var` belongs to the elements: `array[1..n] of var int: a`"),
    (r"\barray ?(?:\[[^\]]*\] ?)¦\[", "give all the index sets in one pair of brackets: `array[1..n, 1..m] of int: a`"),
    (
        r"\b(?:int|float|bool|string) ?¦\[|\barray ?(?:\[[^\]]*\] ?|\[ ?)?¦|^TYPE ?: ?NAME ?¦\[",
        "an array is declared like this: `array[1..n] of int: a`",
    ),
    (r"^(TYPE) ?: ?(NAME) ?¦, ?(NAME)", "declare one name at a time: `\\1: \\2; \\1: \\3;`"),
    (r"(?:^|[{;,(] ?)(TYPE) ¦(NAME) ?(?:[;=,)}\[]|$)", "a colon goes before the name: `\\1: \\2`"),
    (r"^TYPE ?: ?(?:¦\d+[A-Za-z]|NAME¦-NAME)", "a name has letters, digits and `_`, and starts with a letter"),
    (r"^(?:par )?float ?: ?NAME ?= ?-?\d+¦,\d", "a decimal has a point, as in `1.5`"),
    (r"^(NAME)\[.*\] ?¦=", "give `\\1` its whole value at once, as in `\\1 = [...];`, or write `constraint` first"),
]

EXPRESSIONS = [
    (r"\bFOLD ?\( ?¦(?:int|var)\b", "a generator's name needs no type: `\\1(i in 1..n)(...)`"),
    (r"\bforall ?\([^()]*\) ?\([^()]*¦,", "join several constraints with `/\\\\`"),
    (r"\w\.(NAME)¦\(", "there are no methods or modules: write `\\1(x)`"),
    (r"\b(abs|sqrt|card|length|exp|ln|floor|ceil|show) ¦\w", "write `\\1(x)`, with parentheses"),
    (r"^constraint (?!.*\bif\b).*¦then\b", "write `a -> b`, or `if a then b endif`"),
    (r"= ?\[(?!\|)[^\[\]]*,[^\[\]]*¦\|", "a table is written `[| 1, 2 | 3, 4 |]`"),
    (r"^constraint .*(?:/\\|\\/|->|\(|then|else) ?¦constraint\b", "`constraint` comes once, at the start of the item"),
    (r"¦int ?\(", "round a float with `floor`, `ceil` or `round`; Booleans count as 0 and 1 by themselves"),
    (r"¦float ?\(", "integers count as floats by themselves; `int2float` says so"),
    (r"¦any ?\(", "write `exists(i in 1..n)(...)`"),
    (r"¦(mod|div|union|intersect|diff|xor|subset) ?\(", "`\\1` stands between its operands: `a \\1 b`"),
    (r"\[(?:[^\[\]]|\[[^\[\]]*\])*¦for\b", "a comprehension is written `[x[i] | i in 1..n where ...]`"),
    (r"FOLD ?\(.*¦(?:for\b|\|)", "write `\\1(i in 1..n)(...)`"),
    (r"¦for\b|\bfor ?¦", LOOP),
    (r"\bin [^()]*¦(?:if\b|:|such that\b|with\b|when\b)", "a generator's condition follows `where`"),
    (
        r"\bFOLD ?¦(?:\{|NAME)|\bFOLD ?\(.*\bin\b.*\) ?¦(?![;,)\]])",
        "write `\\1\\2(i in 1..n)(...)`, with both parentheses",
    ),
    (r"\bFOLD ?\([^()]*¦;", "write `\\1(i in 1..n)(...)`"),
    (r"¦(?:elif|elsif)\b", "write `elseif`"),
    (r"OPERAND ?¦if\b(?!.*\bthen\b).*\belse\b", CONDITIONAL),
    (r"\blet ¦(?!\{)|\blet ?\{.*\} ?¦", "write `let { int: n = 3; } in ...`"),
    (r"\[(?!\|)[^\[\]]*¦;.*\]", "a table is written `[| 1, 2 | 3, 4 |]`"),
    (r"[\[{|,] ?-?[\w.\"]+ ¦-?[\w\"][\w.\"]* ?[-\w,\]}|]", "separate the elements with commas"),
]


def for_character(span: Span) -> list[str]:
    """Advice on a character that no token starts with."""
    character, text = span.text(), span.source.text
    plain = LOOKALIKES.get(character) or unicodedata.normalize("NFKC", character)
    if plain.isascii() and plain != character:
        return [f"write `{plain}`"]
    before = _code(text[max(text.rfind("\n", 0, span.start) + 1, span.start - LONGEST_CONTEXT) : span.start])
    if character.isalpha():
        name = re.split(r"\W", before)[-1] + re.split(r"\W", _rest_of_line(span))[0]
        return [f"a name with letters outside ASCII needs single quotes: `'{name}'`"]
    if text.startswith("```", span.start):
        return ["remove the Markdown code fence"]
    if character == "\x1b":
        return ["remove the terminal's colour codes"]
    if character == "'":
        return ["single quotes enclose a name; a string has double quotes, and a name cannot end in a prime"]
    return _first_match(OPERATORS + ITEMS[:2], f"{before.lstrip()}¦{_rest_of_line(span)}")


def for_token(span: Span, item: Span, opened: list[Span], expected: list[str], keyword: bool) -> list[str]:
    """Advice on an unexpected token. `item` runs up to it, and `opened` are its unclosed brackets and `if`s."""
    text = span.source.text
    start = max(item.start, item.end - LONGEST_CONTEXT)
    written = text[start : span.start]
    before = ("…" if start > item.start else "") + _code(written).lstrip()
    context = f"{before}¦{_rest_of_line(span)}"
    on_new_line = "\n" in text[item.end : span.start] or span.start == len(text)
    starts_item = re.match(rf"(?:{ITEM_WORDS})\b(?! ?[;=])", _rest_of_line(span)) is not None
    found = _first_match(OPERATORS, context)
    if not found and "`;`" in expected and not opened and (on_new_line or starts_item):
        found = [f"is a `;` missing at the end of line {Span(span.source, item.end, item.end).line()}?"]
    found = percent_for_mod(written) + found
    if not found and keyword and expected == ["a name"] and re.search(r"¦\w+ ?(?:[;=,()}]|::|$)", context):
        found = _first_match(DECLARATIONS[:5], context) or [f"`{span.text()}` is a keyword: choose another name"]
    return (
        found
        or _first_match(ITEMS + DECLARATIONS + EXPRESSIONS, context)
        or (_unclosed(span, opened[-1], expected, context) if opened else _outside_brackets(expected, context))
    )


def percent_for_mod(written: str) -> list[str]:
    """Advice on a comment that was meant as a remainder, as in `x % 2 = 0;`."""
    pattern = r"(?m)^[^%\n]*[\w)\]] ?% ?[\w(][\w\[\]]* ?(?:[;)\]]|[-+*<>=!]=? ?[\w(])"
    meant = re.search(pattern, re.sub(r'"(?:[^"\\\n]|\\.)*+"', '""', written[-LONGEST_CONTEXT:]))
    return ["`%` starts a comment; the remainder is written `mod`, as in `x mod 2`"] if meant else []


def _unclosed(span: Span, opener: Span, expected: list[str], context: str) -> list[str]:
    word, token = opener.text(), span.text()
    place = f"the `{word}` at line {opener.line()}, column {opener.column()}"
    if word == "if" and "`then`" in expected:
        return [CONDITIONAL]
    if word == "if" and re.search(r"\belse if\b", context):
        return ["write `elseif` as one word, or give each `if` its own `endif`"]
    if token == ";" and word != "{" and not re.search(rf"¦; ?(?:{ITEM_WORDS})\b", context):
        if re.match(r";\s*(?:[)\]]|endif\b|else)", span.source.text[span.start : span.start + LONGEST_CONTEXT]):
            return ["a `;` ends the whole item, so leave it out here"]
    if f"`{CLOSERS[word]}`" not in expected:
        return []
    joined = ["join several constraints with `/\\`, not `;`"] if token == ";" and re.search(r"¦; ?\w", context) else []
    if word == "if" or not token or token in (";", *CLOSERS.values()) or re.fullmatch(ITEM_WORDS, token):
        return [f"{place} needs its `{CLOSERS[word]}`", *joined]
    return ["is an operator or a comma missing before this?"] if token[0].isalnum() or token[0] == '"' else []


def _outside_brackets(expected: list[str], context: str) -> list[str]:
    if "`:`" in expected and re.search(
        r"^(?!var\b|par\b|array\b|set\b).*(?:¦(?:[<>=!]|/\\|\\/|->|in\b)|(?:\)|endif) ?¦(?:;|$))", context
    ):
        return ["a constraint starts with the word `constraint`"]
    if re.search(r"^constraint\b.*¦,", context):
        return ["join several constraints with `/\\`, or give each its own `constraint`"]
    if re.search(r"¦(?:[)\]}]|endif\b)", context) and "`;`" in expected:
        return ["nothing is open here for this to close"]
    return []


def _code(text: str) -> str:
    return re.sub(r"\s+", " ", re.sub(STRING_OR_COMMENT, lambda found: '""' if found[1] else " ", text))


def _rest_of_line(span: Span) -> str:
    return _code(span.source.text[span.start : span.start + LONGEST_CONTEXT].partition("\n")[0]).rstrip()


def _first_match(habits: list[tuple[str, str]], context: str) -> list[str]:
    for pattern, advice in habits:
        found = re.search(re.sub("|".join(PARTS), lambda part: PARTS[part[0]], pattern), context)
        if found:
            return [found.expand(advice)]
    return []
