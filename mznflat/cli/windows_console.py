"""Make a Windows console follow escape sequences, which it otherwise shows as text."""

import ctypes
from mznflat.base.lean import Any

STANDARD_ERROR = -12
VIRTUAL_TERMINAL_PROCESSING = 4


def follow_escapes() -> bool:
    """Turn escapes on for standard error. Returns False for an old console, or `NUL`, which passes for a terminal."""
    kernel: Any = vars(ctypes)["WinDLL"]("kernel32")
    kernel.GetStdHandle.restype = ctypes.c_void_p
    handle, mode = ctypes.c_void_p(kernel.GetStdHandle(STANDARD_ERROR)), ctypes.c_ulong()
    if not kernel.GetConsoleMode(handle, ctypes.pointer(mode)):
        return False
    return bool(kernel.SetConsoleMode(handle, mode.value | VIRTUAL_TERMINAL_PROCESSING))
