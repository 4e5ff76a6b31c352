"""Stop a search at a chosen point, so that no test depends on a real clock."""

from tspkit._search.budget import Budget


def on_batch(monkeypatch, number, action):
    """Run `action` when a search reports for the given time."""
    advance, reports = Budget.advance, iter(range(1, 10**9))

    def counted(budget, task, done, total):
        if task != "shortest paths" and next(reports) == number:
            action(budget)
        advance(budget, task, done, total)

    monkeypatch.setattr(Budget, "advance", counted)


def pass_time(budget, seconds):
    budget.clock._started -= seconds
