"""The error and the warning that bad input gets."""

import warnings


class InputError(ValueError):
    """Bad input. The message names the field, or the file and line."""


class InputWarning(UserWarning):
    """A part of the input was left out. The message names it."""


# Python would show it only once, and not when a cell is run again. The user's own filters win.
warnings.simplefilter("always", InputWarning, append=True)
