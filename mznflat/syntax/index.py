"""The file that holds the parser tables and the library's index. `indexing.py` builds it."""

from __future__ import annotations

import marshal
import os
from mznflat.base.lean import Any, Final

PACKAGE: Final = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
PREBUILT: Final = "library.index"
# These long values follow the others as they are. Unmarshalling would copy them, which costs more than reading them.
RAW: Final = ("actions", "declarations")


def packed(index: dict[str, Any]) -> bytes:
    head = marshal.dumps({key: len(value) if key in RAW else value for key, value in index.items()}, 4)
    return b"".join([len(head).to_bytes(4), head, *[index[key] for key in RAW]])


def unpacked(file: Any) -> dict[str, Any]:
    """Read from a binary file what `packed` made."""
    index: dict[str, Any] = marshal.loads(file.read(int.from_bytes(file.read(4))))
    for key in RAW:
        index[key] = file.read(index[key])
    return index


def prebuilt_index() -> dict[str, Any] | None:
    """Read the index that was built with the package. A checkout has none."""
    try:
        with open(os.path.join(PACKAGE, PREBUILT), "rb") as file:
            return unpacked(file)
    except FileNotFoundError:
        return None
