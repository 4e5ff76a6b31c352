"""New pyplot figures, for a picture that is given no axes."""

from matplotlib.axes import Axes


def axes(ax: Axes | None, width: float, height: float) -> Axes:
    """Return `ax`, or the axes of a new figure of the given size in inches."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()


def panels(count: int, width: float, height: float) -> list[Axes]:
    """Return a row of axes whose size is final, for drawings that are laid out in points."""
    from matplotlib import pyplot

    margins = {"left": 0, "right": 1, "bottom": 0.45 / height, "top": 1 - 0.35 / height}
    figure = pyplot.figure(figsize=(width, height))
    return list(figure.subplots(1, count, squeeze=False, gridspec_kw=margins | {"wspace": 0.1})[0])
