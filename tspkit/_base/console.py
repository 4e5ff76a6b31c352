"""Text for a console that lacks some characters, as one with a Windows code page does."""

import sys

_STAND_INS = {"→": "->", "−": "-", "…": "...", "⁸": "^8", "∅": "{}", "✓": "+", "✗": "x", "○": "o"}


def printable(text: str) -> str:
    """Return text that `print` can show. A letter without a stand-in becomes its escape code."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    for symbol, stand_in in _STAND_INS.items():
        if not symbol.encode(encoding, "ignore").decode(encoding):
            text = text.replace(symbol, stand_in)
    return text.encode(encoding, "backslashreplace").decode(encoding)
