"""The list of the families of cuts, and the user's choice among them."""

from collections.abc import Iterable
from types import MappingProxyType

from tspkit._base import validate
from tspkit.mip._stacks import _capacity_cuts, _lifo_cuts, _order_cuts
from tspkit.mip._stacks._family import Family

_ALL: list[type[Family]] = [
    _order_cuts.Subtour,
    _order_cuts.Precedence,
    _order_cuts.BackwardPath,
    _order_cuts.Predecessors,
    _order_cuts.Successors,
    _order_cuts.CycleBreak,
    _order_cuts.LiftedSubtour,
    _order_cuts.RouteStart,
    _order_cuts.RouteEnd,
    _lifo_cuts.Lifo,
    _lifo_cuts.StrongLifo,
    _lifo_cuts.LifoSuccessor,
    _capacity_cuts.CapacityPath,
    _capacity_cuts.StrongCapacityPath,
    _capacity_cuts.RoundedCapacity,
    _capacity_cuts.ConflictCapacity,
]

# An integer solution that none of these objects to is a route with its loading.
DEFINING = _order_cuts.Subtour, _order_cuts.Precedence, _lifo_cuts.Lifo, _capacity_cuts.CapacityPath

FAMILIES = MappingProxyType({family.name: family.equations for family in _ALL})


def chosen_families(cuts: Iterable[str] | None, without: Iterable[str]) -> list[type[Family]]:
    names = set(FAMILIES) if cuts is None else _names("cuts", cuts)
    names -= _names("without", without)
    return [family for family in _ALL if family.name in names]


def _names(field: str, names: Iterable[str]) -> set[str]:
    return {validate.one_of("family", name, FAMILIES) for name in validate.items(field, names)}
