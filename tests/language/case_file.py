"""Reads the *.mzn-cases files. A case is a `%% title` line, a model, and its expected answer in a comment:

    %% div rounds towards zero
    var -3..3: x; constraint x div 2 = -1;
    % solutions x: -3, -2

| comment                      | what has to hold                                                                     |
|------------------------------|--------------------------------------------------------------------------------------|
| `% solutions x, y: PYTHON`   | the complete solutions; `[PYTHON]` lists them, as tuples if there are several names  |
| `% holds for 2 of 7: PYTHON` | the model's last line is a constraint that is true exactly where `PYTHON` is, which  |
|                              | is for 2 of the 7 solutions of the lines before it; it is tried in all four contexts |
| `% unsatisfiable`            | no solution                                                                          |
| `% optimum: 7`               | the objective's best value                                                           |
| `% output: TEXT`             | the one solution prints this; one comment for each line                              |
| `% error on line 2: TEXT`    | the model is refused at that line of the case; the message has `TEXT`, if given      |

`% dzn: TEXT` and `% json: TEXT` give the case a data file. In `PYTHON`, an absent value is None, an enum member
is its name, an array is a list (so it starts at 0), a record is a dict, and `div` and `mod` round towards zero.
"""

import re
from dataclasses import dataclass
from itertools import combinations, permutations, product
from pathlib import Path

EXPECTATION = re.compile(r"% (solutions|holds|unsatisfiable|optimum|output|error|dzn|json)\b ?([^:]*):? ?(.*)")
PYTHON_NAMES = {
    "div": lambda dividend, divisor: int(dividend / divisor),
    "mod": lambda dividend, divisor: dividend - divisor * int(dividend / divisor),
    "combinations": combinations,
    "permutations": permutations,
    "product": product,
}


@dataclass(frozen=True)
class LanguageCase:
    """`detail` is what stands between the comment's first word and its colon, and `answer` is what follows."""

    name: str
    model: str
    data_files: tuple[tuple[str, str], ...]
    kind: str
    detail: str
    answer: str

    @property
    def numbers(self):
        return [int(number) for number in re.findall(r"\d+", self.detail)]

    def split_last_constraint(self):
        """The lines before it, and its expression."""
        declarations, _, last_line = self.model.rpartition("\n")
        match = re.fullmatch(r"constraint (.*);", last_line)
        if match is None:
            raise ValueError(f"{self.name}: the last line has to be one constraint")
        return declarations, match[1]


def python_value(expression, variables=()):
    return eval(expression, {**PYTHON_NAMES, **dict(variables)})


def read_case(topic, text):
    title, *lines = text.strip().split("\n")
    name = f"{topic}-{re.sub(r'[^A-Za-z0-9]+', '_', title).strip('_')}"
    comments = [match.groups() for match in map(EXPECTATION.fullmatch, lines) if match]
    data_files = tuple((kind, content) for kind, _, content in comments if kind in ("dzn", "json"))
    answers = [comment for comment in comments if comment[0] not in ("dzn", "json")]
    if len(answers) != 1 and {kind for kind, _, _ in answers} != {"output"}:
        raise ValueError(f"{name}: a case needs exactly one expected answer")
    model = "\n".join(line for line in lines if not EXPECTATION.fullmatch(line))
    kind, detail, _ = answers[0]
    return LanguageCase(name, model, data_files, kind, detail, "\n".join(answer for _, _, answer in answers))


def read_cases():
    return [
        read_case(path.stem, text)
        for path in sorted(Path(__file__).parent.glob("*.mzn-cases"))
        for text in re.split(r"^%% ", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]
    ]
