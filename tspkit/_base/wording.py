"""Small pieces of English for messages."""

from collections.abc import Sequence


def counted(number: int, noun: str) -> str:
    """Return "1 vehicle", or "2 vehicles"."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


def listed(items: Sequence[int]) -> str:
    """Return "item 1", or "items 1, 2 and 3"."""
    *others, last = map(str, items)
    return f"items {', '.join(others)} and {last}" if others else f"item {last}"


def shortened(parts: list[str], most: int) -> list[str]:
    """Leave out the middle of a long list, and say so."""
    if len(parts) <= most:
        return parts
    return [*parts[: most - 2], f"… {len(parts) - most + 1} more …", parts[-1]]


def quoted(texts: Sequence[str], most: int = 6) -> str:
    """Return "'a', 'b'", for texts from the user."""
    shown = ", ".join(repr(text[:200]) for text in texts[:most])
    return f"{shown} and {len(texts) - most:,} more" if len(texts) > most else shown
