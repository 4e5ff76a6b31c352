"""Checkers for the exercises in the lectures."""

from tspkit.exercises._checker import check

__all__ = ["check"]
