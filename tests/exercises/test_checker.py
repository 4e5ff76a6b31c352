"""What the checker says, and that it stops whatever it is given."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

import tspkit as tk
from tspkit import exercises
from tspkit.exercises import _checker


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(_checker, "SECONDS_FOR_A_CALL", 0.3)


def test_the_smallest_failing_input_is_reported():
    def smallest_k(tour):
        return 1

    feedback = exercises.check(smallest_k)
    assert feedback.message.startswith("✗ smallest_k([1, 3, 2]) should return 2")
    assert feedback.arguments == ([1, 3, 2],)


def test_a_crash_is_reported_with_its_line_and_the_input_as_it_was():
    def first(tour):
        return tour[0]

    def smallest_k(tour):
        tour.clear()
        return first(tour)

    message = exercises.check(smallest_k).message
    assert "smallest_k([1, 2]) raises IndexError" in message
    assert f"(line {first.__code__.co_firstlineno + 1} of first: return tour[0])" in message


@pytest.mark.parametrize("error", [SystemExit, StopIteration, RecursionError, MemoryError])
def test_any_exception_is_feedback(error):
    def smallest_k(tour):
        raise error

    assert f"raises {error.__name__}" in exercises.check(smallest_k).message


def test_a_forgotten_return_is_not_an_unanswered_exercise():
    def smallest_k(tour):
        max(tour)

    assert "but returns None" in exercises.check(smallest_k).message


@pytest.mark.parametrize("in_a_thread", [False, True])
def test_an_endless_loop_is_named_and_really_ends(impatient, in_a_thread):
    threads = set()

    def smallest_k(tour):
        threads.add(threading.current_thread())
        while len(tour) > 2:
            try:  # noqa: SIM105
                sum(tour)
            except BaseException:
                pass
        return 1

    if in_a_thread:
        with ThreadPoolExecutor() as pool:
            message = pool.submit(exercises.check, smallest_k).result().message
    else:
        message = exercises.check(smallest_k).message
    assert (
        "smallest_k([1, 2, 3]) was stopped after 0.3 s, perhaps in an endless loop (line "
        in message
    )
    for thread in threads:
        thread.join(60)
        assert not thread.is_alive()


def test_an_answer_that_waits_is_left_behind(impatient):
    release = threading.Event()

    def smallest_k(tour):
        release.wait()

    assert "release.wait()" in exercises.check(smallest_k).message
    release.set()


def test_many_slow_answers_add_up(monkeypatch):
    monkeypatch.setattr(_checker, "_SECONDS_IN_ALL", 0.05)

    def is_proved(bound, cost):
        time.sleep(0.02)
        return cost - bound < 1

    assert "is too slow" in exercises.check(is_proved).message


def test_an_endless_generator_is_judged_by_its_beginning():
    def two_opt_moves(route):
        for _ in count():
            yield list(route)

    assert "which is no neighbour" in exercises.check(two_opt_moves).message


def test_a_step_says_which_earlier_one_it_needs():
    def extend():
        raise NotImplementedError

    def recharge(van, label, station):
        return extend()

    assert exercises.check(recharge).message.startswith("○ recharge needs extend")


def test_a_picture_waits_for_its_functions(capsys):
    def number_of_tours(n):
        return n

    assert exercises.ready(number_of_tours, even_if_wrong=True)
    assert not exercises.ready(number_of_tours)
    assert "waits until number_of_tours passes" in capsys.readouterr().out


@pytest.mark.parametrize("mistake", [None, lambda: 0])
def test_only_exercises_are_checked(mistake):
    with pytest.raises(tk.InputError):
        exercises.check(mistake)
