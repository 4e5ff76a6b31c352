"""Names for the kinds of NumPy array that the package passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool]
Records = NDArray[np.void]  # each entry has named fields, as a row of a table does
Record = Any  # one such entry: compiled code reads its fields as attributes
