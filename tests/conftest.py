import signal

import matplotlib
import pytest
from matplotlib import pyplot

matplotlib.use("agg")
# A shell starts background jobs with Ctrl-C ignored, and the tests of Interrupt need it.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")
