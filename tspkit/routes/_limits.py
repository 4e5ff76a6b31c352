"""When a limit counts as broken."""


def rounding(size: float) -> float:
    """Return the excess to forgive, so that 0.1 + 0.2 is on time for a window that ends at 0.3."""
    return 1e-9 + 1e-13 * size


def lateness(name: str, arrival: float, due: float) -> str:
    return f"{name} is reached at {arrival:.10g}, after its window closes at {due:.10g}"
