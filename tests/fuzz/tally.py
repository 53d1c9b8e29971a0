"""The counts of a run, which can be saved and added up: `python -m tests.fuzz.tally slice-*.json`."""

import json
import sys
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

ENDINGS = ("decided", "withheld", "refused", "undecided", "failed")


class Key(NamedTuple):
    kind: str
    target: str
    level: str
    route: str
    solver: str
    ending: str


class Tally:
    def __init__(self):
        self.counts, self.remarks, self.seconds = Counter(), Counter(), Counter()
        self.failures = defaultdict(list)
        # The seed, the first model and the one after the last, of each run in it.
        self.slices = []

    def add(self, name, kind, setting, outcome, seconds):
        target = setting.target + " --int-bits 64" * (setting.bits == 64)
        self.counts[
            Key(kind, target, f"-O{setting.level}", setting.route, outcome.solver or "none", outcome.ending)
        ] += 1
        self.remarks.update(outcome.remarks)
        self.seconds[kind] += seconds
        if outcome.failure:
            self.failures[f"{kind}: {outcome.failure.kind}"].append(name)

    def save(self, path):
        saved = {**vars(self), "counts": list(self.counts.items())}
        Path(path).write_text(json.dumps(saved), encoding="utf-8")

    def add_saved(self, path):
        saved = json.loads(Path(path).read_text(encoding="utf-8"))
        for seed, first, end in saved["slices"]:
            if any(seed == other and first < stop and start < end for other, start, stop in self.slices):
                raise SystemExit(f"{path} has models of seed {seed} that are already counted")
        self.slices += saved["slices"]
        self.counts.update({Key(*key): count for key, count in saved["counts"]})
        self.remarks.update(saved["remarks"])
        self.seconds.update(saved["seconds"])
        for kind, names in saved["failures"].items():
            self.failures[kind] += names

    def headline(self):
        decided = [(key.solver, count) for key, count in self.counts.items() if key.ending == "decided"]
        evaluated = sum(count for solver, count in decided if "evaluator" in solver)
        real, failed = sum(count for _, count in decided) - evaluated, sum(map(len, self.failures.values()))
        models, seconds = self.counts.total(), self.seconds.total()
        return (
            f"{models} models; {evaluated} decided by the evaluator, {real} by real solvers; {failed} failed; "
            f"{seconds / 60:.1f} minutes of CPU, {1000 * seconds / max(1, models):.1f} ms a model"
        )

    def table(self, field):
        rows = defaultdict(Counter)
        for key, count in self.counts.items():
            rows[getattr(key, field)][key.ending] += count
        lines = ["", f"{field:22}" + "".join(f"{each:>10}" for each in ("models", *ENDINGS))]
        for name, row in sorted(rows.items()):
            cost = f"{1000 * self.seconds[name] / row.total():8.1f} ms" if field == "kind" else ""
            lines.append(f"{name:22}{row.total():10}" + "".join(f"{row[each]:10}" for each in ENDINGS) + cost)
        return lines

    def summary(self):
        lines = [self.headline(), *(line for field in Key._fields[:-1] for line in self.table(field))]
        lines += ["", *(f"{count:7} {remark}" for remark, count in self.remarks.most_common()), ""]
        lines.append("failures, with the first models as SEED/NUMBER:" if self.failures else "no failures")
        for kind, names in sorted(self.failures.items(), key=lambda each: -len(each[1])):
            lines.append(f"{len(names):7} {kind} [{' '.join(names[:5])}]")
        return "\n".join(lines)


def main():
    tally = Tally()
    for path in sys.argv[1:]:
        tally.add_saved(path)
    print(tally.summary())
    return 1 if tally.failures else 0


if __name__ == "__main__":
    sys.exit(main())
