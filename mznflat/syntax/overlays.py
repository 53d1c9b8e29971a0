"""A target's own library, whose declarations take the place of the standard ones."""

from __future__ import annotations

import os
from mznflat.base.lean import Sequence

from mznflat.base.diagnostics import Fault
from mznflat.syntax import ast
from mznflat.syntax.decoding import read_source
from mznflat.syntax.library import Library
from mznflat.syntax.parser import parse


class Overlay:
    """What a target puts in the place of the standard library's declarations. This base class replaces nothing."""

    def __init__(self) -> None:
        self.includes: set[str] = set()
        # Whether it is someone else's library: it may give standard predicates bodies, and a model sees its names.
        self.is_foreign = False
        self.files: list[str] = []
        # What is not a function, with the names that this declares; and assignments to names that it does not.
        self.items: list[ast.Item] = []
        self.names: set[str] = set()
        self.assignments: list[ast.Assignment] = []

    def functions(self, name: str) -> list[ast.Function]:
        return []

    def declares(self, name: str) -> bool:
        return bool(self.functions(name))

    def is_native(self, name: str) -> bool:
        return any(function.body is None for function in self.functions(name))


class BundledOverlay(Overlay):
    """A folder of `stdlib/targets`.

    Its files call the decomposition that their `fzn_X` replaces as `standard_fzn_X`. Where the solver's own
    constraint is called `fzn_X` too, a file declares that beside its `fzn_X` with a body, and calls it `native_fzn_X`.
    """

    def __init__(self, library: Library, target: str) -> None:
        super().__init__()
        self.library = library
        self.target = target

    def functions(self, name: str) -> list[ast.Function]:
        if name.startswith("standard_fzn_"):
            return self._declared(name.removeprefix("standard_"))
        if name.startswith("native_fzn_"):
            return [each for each in self._declared(f"{self.target}:{name[len('native_') :]}") if each.body is None]
        own = self._declared(f"{self.target}:{name}")
        return [each for each in own if each.body is not None] or own

    def _declared(self, key: str) -> list[ast.Function]:
        return [item for item in self.library.items(key, None) if isinstance(item, ast.Function)]


class FolderOverlay(Overlay):
    """The `fzn_*` and `redefinitions*` files of some folders, and what they include from there.

    Of two files with one name, that in the earlier folder counts. `beneath` has what none of them declares,
    and the functions that are `ignored`.
    """

    def __init__(
        self, library: Library, folders: Sequence[str], beneath: Overlay | None = None, ignored: Sequence[str] = ()
    ) -> None:
        super().__init__()
        self.is_foreign = True
        self.folders = list(folders)
        self.beneath = beneath or Overlay()
        self.ignored = ignored
        self.by_name: dict[str, list[ast.Function]] = {}
        assignments: list[ast.Assignment] = []
        pending = sorted({name for folder in folders for name in entry_files(folder)})
        while pending:
            name = pending.pop(0)
            path = next(filter(os.path.isfile, [os.path.normpath(os.path.join(each, name)) for each in folders]), "")
            if not path or path in self.files:
                continue
            self.files.append(path)
            source = read_source(path)
            source.library = True
            for item in parse(library.grammar, source):
                if isinstance(item, ast.Include):
                    self.includes.add(item.file)
                    pending += [os.path.join(os.path.dirname(name), item.file), item.file]
                elif isinstance(item, ast.Assignment):
                    assignments.append(item)
                else:
                    self._add(item)
        for assignment in assignments:
            if assignment.name in self.names:
                self.items.append(assignment)
            else:
                self.assignments.append(assignment)

    def _add(self, item: ast.Item) -> None:
        if isinstance(item, ast.Function):
            # The standard decomposition serves where a library only refuses to reify.
            refuses = item.name.endswith("_reif") and isinstance(item.body, ast.Call) and item.body.name == "abort"
            if not refuses and item.name not in self.ignored:
                self.by_name.setdefault(item.name, []).append(item)
        elif isinstance(item, ast.Solve | ast.Output):
            raise Fault("a solver's library cannot have a solve item or an output item", item.span)
        else:
            self.items.append(item)
            self.names.update(ast.declared_names(item))

    def functions(self, name: str) -> list[ast.Function]:
        return self.by_name.get(name) or self.beneath.functions(name)


def with_folders(library: Library, folders: Sequence[str], overlay: Overlay) -> Overlay:
    """An overlay that looks in these folders before it looks in `overlay`."""
    if isinstance(overlay, FolderOverlay):
        return FolderOverlay(library, [*folders, *overlay.folders], overlay.beneath, overlay.ignored)
    return FolderOverlay(library, folders, overlay)


def entry_files(folder: str) -> list[str]:
    """The files of a folder that the standard library would include in place of its own."""
    try:
        names = os.listdir(folder or ".")
    except OSError:
        return []
    return [name for name in names if name.startswith(("fzn_", "redefinitions")) and name.endswith(".mzn")]
