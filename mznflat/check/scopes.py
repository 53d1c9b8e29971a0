"""Local scopes."""

from __future__ import annotations

from mznflat.check.typed import Instance, Variable


class Scope:
    """`instance` is the function whose body this is part of, if any."""

    def __init__(self, parent: Scope | None, library: bool, instance: Instance | None) -> None:
        self.parent = parent
        self.library = library
        self.instance = instance
        self.variables: dict[str, Variable] = {}

    def child(self) -> Scope:
        return Scope(self, self.library, self.instance)

    def find(self, name: str) -> Variable | None:
        scope: Scope | None = self
        while scope is not None:
            variable = scope.variables.get(name)
            if variable is not None:
                return variable
            scope = scope.parent
        return None

    def names(self) -> list[str]:
        return [*self.variables, *(self.parent.names() if self.parent is not None else [])]
