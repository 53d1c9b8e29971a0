"""Which solutions are shown: two that the user cannot tell apart are one solution."""

from __future__ import annotations

from mznflat.output.solutions import Solution

BUCKETS = 8192
DIGEST_BYTES = 14


class Digests:
    """A set of texts in about 16 bytes each. Two of a billion texts collide with a chance below 1e-15."""

    def __init__(self) -> None:
        try:
            # hashlib would load OpenSSL too, which takes 3 MB.
            from _blake2 import blake2b
        except ImportError:
            from hashlib import blake2b

        self.hash = blake2b
        self.buckets: dict[int, bytearray] = {}

    def add(self, text: str) -> bool:
        """Add a text, and return whether it is new."""
        digest = self.hash(text.encode(errors="surrogatepass"), digest_size=DIGEST_BYTES + 2).digest()
        number, rest = (digest[0] << 8 | digest[1]) % BUCKETS, digest[2:]
        bucket = self.buckets.get(number)
        if bucket is None:
            self.buckets[number] = bytearray(rest)
        elif rest in bucket:
            return False
        else:
            bucket += rest
        return True


class Distinct:
    """Remembers the solutions that were shown, to hold back those that look the same."""

    def __init__(self) -> None:
        # Made at the second solution, since most runs have one and hashlib is slow to import.
        self.seen: Digests | None = None
        self.last: str | None = None
        self.held: Solution | None = None

    def is_new(self, solution: Solution, with_values: bool) -> bool:
        """Note a solution, and return whether its text is new. With `with_values`, values and objective count too."""
        key = str(solution).removesuffix("\n")
        if with_values or solution.report is not None:
            key = f"{(solution.identity() if with_values else None, solution.checker)!r}{key}"
        if self.seen is None and self.last is not None:
            self.seen = Digests()
            self.seen.add(self.last)
        if self.seen is None or self.seen.add(key):
            self.last, self.held = key, None
            return True
        self.held = solution if solution.optimised is not None and key != self.last else None
        return False

    def best_again(self) -> list[Solution]:
        """Return the last solution if it was held back: an optimisation has to end on its best, also as a repeat."""
        held, self.held = self.held, None
        return [] if held is None else [held]
