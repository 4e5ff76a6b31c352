"""Checkers for the exercises in the lectures."""

from tspkit.exercises import (
    _dynamic_programs,
    _evidence,
    _local_search,
    _models,
    _own_data,
    _stacks,
)
from tspkit.exercises._checker import check

__all__ = ["check"]
