import _thread
import math
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from statistics import fmean

import pytest

import tspkit as tk
from tests.clock import on_batch

PROBLEMS = {"tour": tk.generate.tsp(25), "windows": tk.generate.tsptw(15, width=300)}
METHODS = {
    "short": {"method": "gils-rvnd", "restarts": 1, "patience": 1},
    "tuned": {"method": "ils", "iterations": 200},
}


def essentials(table):
    return [(*row[:5], [result.route for result in row.results]) for row in table.rows]


def test_the_table_sums_up_the_runs():
    table = tk.compare(PROBLEMS, METHODS, [3, 4, 5], known={"windows": 400})
    assert [row[:2] for row in table.rows] == [(p, m) for p in PROBLEMS for m in METHODS]
    for row in table.rows:
        costs = [
            tk.solve(PROBLEMS[row.problem], **METHODS[row.method], seed=s).cost for s in (3, 4, 5)
        ]
        costs = [cost for cost in costs if cost < math.inf]
        reference = 400 if row.problem == "windows" else min(each.best for each in table.rows[:2])
        assert (row.best, row.mean, row.found) == (min(costs), fmean(costs), len(costs))
        assert row.gap == pytest.approx(100 * (fmean(costs) / reference - 1))
        assert row.seconds == fmean(result.seconds for result in row.results)


@pytest.mark.parametrize(
    "make", [ThreadPoolExecutor, lambda count: ProcessPoolExecutor(count, get_context("spawn"))]
)
def test_any_executor_gives_the_same_table(make):
    with make(2) as executor:
        table = tk.compare(PROBLEMS, METHODS, 2, executor, progress=False)
    assert essentials(table) == essentials(tk.compare(PROBLEMS, METHODS, 2))


def test_a_local_dask_cluster():
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **local) as cluster, cluster.get_client() as client:
        table = tk.compare(PROBLEMS, METHODS, 2, client.get_executor(), progress=False)
    assert essentials(table) == essentials(tk.compare(PROBLEMS, METHODS, 2))


def test_names_stay_text_and_failures_show():
    late = tk.TSPTW([[0, 5], [5, 0]], [(0, 99), (0, 1)], name="<b>$")
    table = tk.compare([late, late, tk.generate.tsp(1)], ["balas"], 2)
    assert [row.problem for row in table.rows] == ["<b>$ 1", "<b>$ 2", "problem"]
    assert [row.gap for row in table.rows] == [math.inf, math.inf, 0]
    assert "<b>" not in table._repr_html_()
    assert repr(table).splitlines()[1].split()[2:9] == ["balas", "–", "–", "–", "0", "of", "2"]


def test_interrupt_keeps_the_finished_runs(monkeypatch):
    on_batch(monkeypatch, 60, lambda budget: _thread.interrupt_main())
    table = tk.compare(PROBLEMS["tour"], {"short": METHODS["short"]}, 50)
    assert table.interrupted
    assert 0 < len(table.rows[0].results) < 50
    assert "Interrupted" in repr(table)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"problems": []}, "problems is empty"),
        ({"problems": ["deliveries"]}, "problem must be"),
        ({"methods": "isl"}, "did you mean 'ils'"),
        ({"methods": [{"method": "ils"}]}, "methods must list names"),
        ({"methods": {"a": "ils"}}, "dictionary of arguments"),
        ({"seeds": 0}, "seeds must be at least 1"),
        ({"seed": 1}, "give the seeds in seeds"),
        ({"known": {"tuor": 1}}, "did you mean 'tour'"),
        ({"known": {"tour": 1}, "methods": {"a": {}, "b": {"objective": "makespan"}}}, "one obj"),
        ({"executor": 4}, "executor must be"),
    ],
)
def test_bad_arguments(change, message):
    with pytest.raises(tk.InputError, match=message):
        tk.compare(**{"problems": PROBLEMS, "methods": METHODS, "seeds": 1} | change)


def test_interrupt_as_on_windows_ends_the_runs_in_other_threads(monkeypatch):
    """Left alone, these runs would never end."""
    on_batch(monkeypatch, 3, lambda _: _thread.interrupt_main())
    with ThreadPoolExecutor(2) as executor:
        table = tk.compare(tk.generate.tsp(30), "ils", 3, executor, iterations=10**12)
    assert table.interrupted and not table.rows
