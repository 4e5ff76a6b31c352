"""A checker catches every mutant of its solution that a larger random sample tells from it."""

import copy
from random import Random

import pytest

from tests.exercises.mutants import mutants
from tests.exercises.samples import SAMPLES
from tests.exercises.solutions import solutions
from tspkit import exercises
from tspkit.exercises import _checker
from tspkit.exercises._catalogue import EXERCISES

pytestmark = pytest.mark.exhaustive
SAMPLE_SIZE, LAB_SEEDS = 1500, range(1, 5)


def sample(name):
    """A lab's step has many right answers, so its judges go over other seeds' inputs."""
    if name not in SAMPLES:
        own = EXERCISES[name].cases
        return lambda: (case for seed in LAB_SEEDS for case in own(seed))
    rng, solution = Random(name), solutions()[name].names[name]
    inputs = [SAMPLES[name](rng, 1 + at % 9) for at in range(SAMPLE_SIZE)]
    cases = [(arguments, solution(*copy.deepcopy(arguments))) for arguments in inputs]
    return lambda: iter(cases)


def verdict(function, cases, seconds, monkeypatch):
    name = function.__name__
    with monkeypatch.context() as patch:
        patch.setitem(EXERCISES, name, EXERCISES[name]._replace(cases=cases))
        patch.setattr(_checker, "SECONDS_FOR_A_CALL", seconds)
        patch.setattr(_checker, "_SECONDS_IN_ALL", 600)
        return exercises.check(function)


@pytest.mark.parametrize("name", EXERCISES)
def test_no_mutant_that_differs_passes(name, monkeypatch, record_property):
    solution, larger = solutions()[name], sample(name)
    assert verdict(solution.names[name], larger, 30, monkeypatch).passed
    all_mutants, alike, missed = mutants(solution.source), 0, []
    for source in all_mutants:
        mutant = solution.variant(source)
        # Many mutants loop for ever, and waiting the full time for each would take an hour.
        if verdict(mutant, EXERCISES[name].cases, 0.25, monkeypatch).passed:
            on_sample = verdict(mutant, larger, 30, monkeypatch)
            alike += on_sample.passed
            missed += [] if on_sample.passed else [f"{source}\n{on_sample}"]
    record_property("mutants", len(all_mutants))
    record_property("alike", alike)
    assert not missed, "\n\n".join(missed)
    assert alike < len(all_mutants) / 2
