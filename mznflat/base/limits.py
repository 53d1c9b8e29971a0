"""How large a model may be. Past these a model is refused with a message, before it exhausts the machine."""

from __future__ import annotations


class Limits:
    def __init__(self, nesting: int = 10_000, recursion: int = 25_000, array_size: int = 50_000_000) -> None:
        self.nesting = nesting
        self.recursion = recursion
        self.array_size = array_size
        # Compiled code does not check its stack. This is how many nodes may be running inside each other.
        self.height = max(300_000, 12 * recursion, 30 * nesting)

    def stack_bytes(self) -> int:
        """Size a thread's stack. The default has to stay under 256 MiB, the most that Python gives on Windows."""
        return (self.height * 890) >> 16 << 16
