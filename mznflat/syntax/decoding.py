"""Read files as UTF-8, with or without a byte-order mark, and with any line ends.

A byte that is not UTF-8 becomes a lone surrogate, as in Python's file names, and is written back as the same byte.
"""

from __future__ import annotations

import sys

from mznflat.base.diagnostics import Fault
from mznflat.base.source import Source, Span


def source_of_bytes(name: str, data: bytes) -> Source:
    text = data.decode(errors="surrogateescape").removeprefix("\ufeff")
    source = Source(name, text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text)
    # In UTF-16 and UTF-32, a file's first character has a zero byte.
    if 0 in data[:4]:
        raise Fault("this file is not UTF-8 text, and may be UTF-16; save it as UTF-8", Span(source, 0, 1))
    return source


def source_of_text(name: str, text: str) -> Source:
    try:
        return source_of_bytes(name, text.encode(errors="surrogateescape"))
    except UnicodeEncodeError as error:
        raise Fault("this is half of a Unicode character", Span(Source(name, text), error.start, error.end)) from None


def read_source(path: str) -> Source:
    try:
        with open(path, "rb") as file:
            return source_of_bytes(path, file.read())
    except OSError as error:
        raise Fault(f"cannot read {path}: {(error.strerror or str(error)).lower()}") from None


def read_input(path: str) -> Source:
    """Read a file, or standard input for `-`."""
    return source_of_bytes("<stdin>", sys.stdin.buffer.read()) if path == "-" else read_source(path)
