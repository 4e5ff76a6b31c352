"""Checkers for the exercises in the lectures."""

from tspkit.exercises import _dynamic_programs, _local_search, _models  # noqa: F401 (they register)
from tspkit.exercises._checker import check

__all__ = ["check"]
