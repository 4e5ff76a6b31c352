"""Checkers for the exercises in the lectures, and for the steps of the labs."""

from tspkit.exercises import (
    _dynamic_programs,
    _evidence,
    _lab_balas,
    _lab_cuts,
    _lab_search,
    _lab_van,
    _local_search,
    _models,
    _own_data,
    _ruin,
    _stacks,
)
from tspkit.exercises._checker import check, ready

__all__ = ["check", "ready"]
