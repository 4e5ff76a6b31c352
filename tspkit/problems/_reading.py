"""What was understood of the input, and what may have been misunderstood."""

from dataclasses import dataclass, field
from typing import NamedTuple

from tspkit._base.console import printable


class Doubt(NamedTuple):
    """A finding that is short enough to stand beside "optimal", and the way to settle it."""

    finding: str
    advice: str = ""

    def __str__(self) -> str:
        return f"{self.finding}. {self.advice}" if self.advice else self.finding


@dataclass(repr=False)
class Reading:
    """An account of the input.

    Attributes
    ----------
    lines
        Sentences on what each sheet and column was taken for, and what was left out.
    columns
        The field of each column of a table by its header, or None if it was left out.
    warnings
        The text of each `InputWarning`.
    """

    lines: list[str] = field(default_factory=list)
    columns: dict[str, str | None] = field(default_factory=dict)
    _doubts: list[Doubt] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self._doubts))

    def __repr__(self) -> str:
        return printable("\n".join([*self.lines, *(f"Warning: {each}." for each in self._doubts)]))
