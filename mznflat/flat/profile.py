"""Count what each line of the model and each stage of the compile costs, for `--profile`."""

from __future__ import annotations

from mznflat.base.lean import Any, Final
from time import perf_counter

from mznflat.base.source import Span
from mznflat.flat.core.model import FlatModel
from mznflat.flat.core.variables import Constraint
from mznflat.flat.origins import Account, Site, Tracker, Trail, line_of

# The kinds of rows. What a CALLED line costs is also in the rows of the lines that call it; the others add up.
LINE: Final = "line"
CALLED: Final = "called"
STAGE: Final = "stage"
PASS: Final = "pass"
# A shorter time says more about the machine than about the model, so it has no say in the order of the lines.
NOTICEABLE_SECONDS: Final = 0.05
LONGEST_TEXT: Final = 200

Row = dict[str, Any]


class Profile:
    """The clock of one compile, with all its rounds. Each moment is charged to one line or one stage."""

    def __init__(self) -> None:
        # The caller of the top-level lines. It holds the time that no line has, until a stage ends and takes it.
        self.outside: Final = Account(None, None)
        self.accounts: Final[list[Account]] = []
        self.current = self.outside
        self._since = perf_counter()
        self._stages: Final[dict[tuple[str, str], float]] = {}
        self._rounds: Final[dict[FlatModel, _Round]] = {}

    def tracker(self, model: FlatModel, keeps_indices: bool) -> Tracker:
        """Start a round, which fills this model."""
        round = self._rounds[model] = _Round(self, keeps_indices)
        return round

    def switch(self, account: Account) -> None:
        now: float = perf_counter()
        self.current.seconds += now - self._since
        self.current, self._since = account, now

    def end_stage(self, name: str, kind: str = STAGE) -> None:
        """Charge a stage with the time since the last one ended, but for that of the lines."""
        self.switch(self.current)
        self._stages[kind, name] = self._stages.get((kind, name), 0.0) + self.outside.seconds
        self.outside.seconds = 0.0

    def end_pass(self, name: str) -> None:
        """Take a name that `run_passes` gives its observers. The first is for what came before the passes."""
        self.end_stage(name, STAGE if name == "flattening" else PASS)

    def account(self, caller: Account, span: Span, line: int) -> Account:
        lines = caller.callees.get(span.source.name)
        if lines is None:
            lines = caller.callees[span.source.name] = {}
        account = lines.get(line)
        if account is None:
            account = lines[line] = Account(span, caller)
            account.is_recursive = _keys(account)[0] in _keys(caller)
            self.accounts.append(account)
        return account

    def _account_of(self, origin: Span | None) -> Account:
        if origin is None:
            return self.outside
        known = origin.account if isinstance(origin, Trail) else None
        return known or self.account(self.outside, origin, line_of(origin))

    def count_written(self, model: FlatModel) -> None:
        """Charge the lines with the constraints and variables that have been selected from a round's model."""
        self._count_constraints(model.selection.constraints)
        round = self._rounds[model]
        for variable in model.selection.variables:
            owner, definition = round.owner(variable.serial & ~1), variable.definition
            if owner is self.outside and definition is not None:
                owner = self._account_of(definition.origin)
            owner.variables += 1

    def count_made(self, model: FlatModel) -> None:
        """Charge the lines with the constraints that an unfinished model has, and the variables that it has had."""
        self._count_constraints(model.added_since(0))
        round = self._rounds.get(model)
        if round is not None:
            round.note_owner(model)
            for at in range(1, len(round.serials)):
                round.owners[at].variables += (round.serials[at] - round.serials[at - 1]) // 2

    def _count_constraints(self, constraints: list[Constraint]) -> None:
        origin: Span | None = None
        account = self.outside
        for constraint in constraints:
            if constraint.origin is not origin:
                origin = constraint.origin
                account = self._account_of(origin)
            if not constraint.dead:
                account.constraints += 1

    def rows(self) -> list[Row]:
        """Make a row for each line, the costliest first, and then for each stage and pass in their order."""
        lines: dict[tuple[str, str, int], Row] = {}
        for account in self.accounts:
            keys, span = _keys(account), account.span
            assert span is not None
            if keys[0] not in lines:
                lines[keys[0]] = _row(keys[0][0], span.source_line().strip()[:LONGEST_TEXT], keys[0][1], keys[0][2])
            for key in set(keys):
                _add(lines[key], account.constraints, account.variables, account.seconds)
        stages = [_add(_row(kind, name), 0, 0, seconds) for (kind, name), seconds in self._stages.items()]
        if self.outside.constraints > 0 or self.outside.variables > 0:
            stages.append(
                _add(_row(STAGE, "added by the compiler"), self.outside.constraints, self.outside.variables, 0.0)
            )
        sums = totals([*lines.values(), *stages])
        return [*sorted(lines.values(), key=lambda row: (-_weight(row, sums), row["file"], row["line"])), *stages]


class _Round(Tracker):
    """Charges the time that passes, and the variables that one model gets, to the line that is being evaluated."""

    def __init__(self, profile: Profile, keeps_indices: bool) -> None:
        super().__init__(keeps_indices)
        self.profile: Final = profile
        self.waiting: Final[list[Account]] = []
        # Variables up to each serial number belong to the account beside it.
        self.serials: Final[list[int]] = [0]
        self.owners: Final[list[Account]] = [profile.outside]
        self.noted = 0
        # Where `owner` last looked.
        self.at = 0

    def trail(self, site: Site, around: Trail | None, indices: list[Any] | None) -> Trail:
        trail, caller = Trail(site, around, indices), self.profile.outside
        outer = None if around is None else around.account
        if around is not None and outer is not None:
            # An argument lies within the text of its call, and the function's body does not.
            is_body = around.site.call != "" and not _contains(around, trail)
            caller = outer if is_body and not outer.is_recursive else outer.caller or caller
        trail.account = self.profile.account(caller, site.span, site.line)
        return trail

    def enter(self, model: FlatModel, trail: Trail) -> None:
        self.waiting.append(self.profile.current)
        self._switch(model, trail.account or self.profile.outside)
        model.origin = trail

    def leave(self, model: FlatModel, origin: Span | None) -> None:
        self._switch(model, self.waiting.pop())
        model.origin = origin

    def _switch(self, model: FlatModel, account: Account) -> None:
        if account is not self.profile.current:
            self.note_owner(model)
            self.profile.switch(account)

    def note_owner(self, model: FlatModel) -> None:
        if model.serial > self.noted:
            self.noted = model.serial
            if self.owners[-1] is self.profile.current and len(self.owners) > 1:
                self.serials[-1] = model.serial
            else:
                self.serials.append(model.serial)
                self.owners.append(self.profile.current)

    def owner(self, serial: int) -> Account:
        """Find who made a variable. That is quick if it is near the one before."""
        if serial > self.noted:
            return self.profile.outside
        while self.serials[self.at] < serial:
            self.at += 1
        while self.at > 0 and self.serials[self.at - 1] >= serial:
            self.at -= 1
        return self.owners[self.at]


def _contains(outer: Span, inner: Span) -> bool:
    return outer.source is inner.source and outer.start <= inner.start and inner.end <= outer.end


def _keys(account: Account) -> list[tuple[str, str, int]]:
    """List the kind, file and line of the account's row, and then of each of its callers'."""
    keys: list[tuple[str, str, int]] = []
    span, caller = account.span, account.caller
    while span is not None and caller is not None:
        keys.append((LINE if caller.span is None else CALLED, span.source.name, span.line()))
        span, caller = caller.span, caller.caller
    return keys


def _row(kind: str, text: str, file: str = "", line: int = 0) -> Row:
    return {"kind": kind, "file": file, "line": line, "text": text, "variables": 0, "constraints": 0, "seconds": 0.0}


def _add(row: Row, constraints: int, variables: int, seconds: float) -> Row:
    row["constraints"] += constraints
    row["variables"] += variables
    row["seconds"] += seconds
    return row


def combined(rows: list[Row], text: str) -> Row:
    """Make one row that has the sums of these."""
    total = _row(STAGE, text)
    for row in rows:
        _add(total, row["constraints"], row["variables"], row["seconds"])
    return total


def totals(rows: list[Row]) -> Row:
    return combined([row for row in rows if row["kind"] != CALLED], "total")


def _weight(row: Row, sums: Row) -> float:
    """Add up a row's shares of the constraints, the variables and the time."""
    share: float = row["constraints"] / (sums["constraints"] or 1) + row["variables"] / (sums["variables"] or 1)
    time: float = row["seconds"] / sums["seconds"] if row["seconds"] >= NOTICEABLE_SECONDS else 0.0
    return share + time
