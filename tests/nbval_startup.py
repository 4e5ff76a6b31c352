"""Let a final semicolon hide a cell's value under nbval, as it does in JupyterLab.

IPython looks for the semicolon in its history, which nbval switches off.
"""

from IPython import get_ipython


def honour_semicolon(cell):
    is_quiet = cell.raw_cell.rstrip().endswith(";")
    get_ipython().ast_node_interactivity = "none" if is_quiet else "last_expr"


if get_ipython():
    get_ipython().events.register("pre_run_cell", honour_semicolon)
