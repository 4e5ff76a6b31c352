"""`python -m tspkit` is the same as the `tspkit` command."""

import sys

from tspkit._cli import main

if __name__ == "__main__":
    sys.exit(main())
