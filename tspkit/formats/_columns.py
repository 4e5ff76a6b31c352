"""Find a table's header, in English or Portuguese and however it is spelt."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

from tspkit._validate import InputError

MOST_ROWS_ABOVE = 100
MOST_COLUMNS = 1000

_SPELLINGS = {
    "name": "name nome",
    "kind": "kind type tipo",
    "x": "x xcoord coordx coordenadax xcoordinate",
    "y": "y ycoord coordy coordenaday ycoordinate",
    "lat": "lat latitude",
    "lon": "lon lng long longitude",
    "ready": "ready readytime earliest open opens start windowstart inicio abertura abre "
    "horainicio horadeinicio iniciodajanela inicial pronto",
    "due": "due duetime duedate latest close closes end windowend deadline fim fechamento fecha "
    "prazo horafim horadefim fimdajanela termino limite final",
    "service": "service servicetime duration servico tempodeservico atendimento "
    "tempodeatendimento duracao",
    "demand": "demand demanda",
}
_FIELDS = {word: field for field, words in _SPELLINGS.items() for word in words.split()}
_OTHER_NAMES = ["customer", "cliente", "stop", "parada", "city", "cidade", "place", "local", "id"]
_MINUTES = {"", "min", "mins", "minutes", "minutos", "hhmm", "hmm", "hhmmss"}


def plain(text: Any) -> str:
    """Return only the letters and digits, small and without accents."""
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", str(text)[:200]).lower())


def _split(cell: Any) -> tuple[str, str]:
    """Return the word, and the unit in brackets: "Service (min)" gives "service" and "min"."""
    word, *unit = re.split(r"[(\[]|[ _](?=(?:km|min|minutes)\s*$)", str(cell)[:200], maxsplit=1)
    return plain(word), plain("".join(unit))


def is_header(cells: Sequence[Any]) -> bool:
    fields = {_FIELDS.get(_split(cell)[0]) for cell in cells[:MOST_COLUMNS]}
    return {"x", "y"} <= fields or {"lat", "lon"} <= fields


class Columns:
    """`index` has the position of each field that the table has."""

    def __init__(self, cells: Sequence[Any]) -> None:
        words, units = zip(*map(_split, cells), strict=True)
        self.index: dict[str, int] = {}
        for at, word in enumerate(words):
            if word in _FIELDS and (first := self.index.setdefault(_FIELDS[word], at)) != at:
                both = f"{cells[first]!r} and {cells[at]!r}"
                raise InputError(f"the columns {both} both give {_FIELDS[word]}: rename one")
        for word in (word for word in _OTHER_NAMES if word in words):
            self.index.setdefault("name", words.index(word))
        self.is_geographic = {"lat", "lon"} <= self.index.keys()
        if self.is_geographic and {"x", "y"} <= self.index.keys():
            raise InputError("there are both x, y and lat, lon: rename the pair that is not meant")
        self.in_kilometres = self.is_geographic or units[self.index["x"]] == "km"
        self.other_units = set()  # such a column is clear only if it holds clock times
        for field in self.index.keys() & {"ready", "due", "service"}:
            if units[self.index[field]] not in _MINUTES:
                self.other_units.add(field)
        self._refuse_misspellings([word for word in words if word not in _FIELDS])

    def _refuse_misspellings(self, unknown: list[str]) -> None:
        """Ignoring such a column would solve another problem than the one that is meant."""
        missing = {"ready", "service", "demand", "kind"} - self.index.keys()
        for word in unknown:
            wanted = sorted(missing) + ["servico"] * ("service" in missing)
            if close := get_close_matches(word, wanted, n=1, cutoff=0.85):
                raise InputError(f"is the column {word!r} meant as {close[0]!r}? Rename it")
