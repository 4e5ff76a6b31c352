"""From a column's header to a field and a unit. Any language will do with `columns=`."""

import re
import unicodedata
from typing import NamedTuple

from tspkit.formats._sheet import Cell

TIMES = ("ready", "due", "service")
# What `columns=` may call a column.
FIELDS = (
    *("name", "kind", "depot", "station", "x", "y", "lat", "lon", "lat lon", "lon lat", "x y"),
    *(*TIMES, "window", "demand", "from", "to", "distance", "time", "oneway"),
)

# A sure word names its field whatever the column holds, and a fault in a cell is refused.
_SURE = {
    "name": "name nome",
    "kind": "kind type tipo",
    "x": "x xcoord coordx",
    "y": "y ycoord coordy",
    "lat": "lat latitude",
    "lon": "lon lng long longitude",
    "ready": "ready readytime earliest open opens opening start inicio abertura abre",
    "due": "due dues duetime duedate latest close closes closing end deadline fim fechamento fecha "
    "prazo termino",
    "service": "service servicetime duration servico atendimento duracao",
    "demand": "demand demanda",
}
# A likely word counts only if no column has a sure one, and its cells suit the field.
_LIKELY = {
    "x": "easting",
    "y": "northing",
    "lat": "latitud latitudine breite breitengrad",
    "lon": "longitud longitudine laengengrad langengrad",
    "service": "serviceduration",
    "window": "window tw slot deliveryslot deliverywindow hours openinghours janela horario",
    "depot": "depot deposito",
    "station": "station charger chargingstation estacao",
    "from": "from source origin origem de",
    "to": "to target destination destino para",
    "distance": "distance dist weight length cost km distancia custo",
    "time": "time traveltime drivetime drivingtime minutes min seconds tempo",
    "oneway": "oneway",
}
_FIELD_OF = {word: field for field, words in _SURE.items() for word in words.split()}
_LIKELY_FIELD_OF = {word: field for field, words in _LIKELY.items() for word in words.split()}
OTHER_NAMES = ["customer", "cliente", "stop", "parada", "city", "cidade", "place", "local", "id"]
_FILLER = re.compile(
    r"time|window|tw|hora|horario|tempo|janela|stop|parada|customer|cliente|of|d[aeo]|coord\w*"
)
_UNITS = {
    "min": "min mins minute minutes minuto minutos",
    "s": "s sec secs second seconds seg segundos",
    "h": "h hr hrs hour hours horas",
    "hhmm": "hhmm hmm",
    "hhmmss": "hhmmss hmmss",
    "mm:ss": "mmss",
    "km": "km kilometres kilometers",
    "m": "m metres meters metros",
    "mi": "mi miles",
}
_UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split()}
_AMOUNT_UNITS = (
    "kg|kgs|g|t|tons|tonnes|lb|lbs|l|litres|liters|m3|units|unidades|pcs|pallets|boxes|caixas|deg|"
    "degrees|dd"
)
# Words that are run together, as in "TimeWindowStart" or "servicetimemin".
_PADDING = (
    "(?:is|has|time|window|tw|stop|customer|delivery|visit|node|geo|gps|pos|position|coordinate|"
    "coord|horario|hora|tempo|janela)*"
)
_LONGEST_FIRST = sorted({*_FIELD_OF, *_LIKELY_FIELD_OF}, key=lambda word: (-len(word), word))
_RUN_TOGETHER = re.compile(
    rf"{_PADDING}({'|'.join(_LONGEST_FIRST)})"
    rf"(?:(?<=...)s)??{_PADDING}(?:in|em)?({'|'.join(_UNIT_OF)}|{_AMOUNT_UNITS})?"
)


class Header(NamedTuple):
    word: str  # without fillers and units, where that leaves a known one
    field: str | None
    unit: str
    is_sure: bool


def plain(text: Cell) -> str:
    """Return only the letters and digits, small and without accents."""
    return "".join(words_of(text))


def words_of(text: Cell) -> list[str]:
    letters = unicodedata.normalize("NFKD", str(text)[:200]).encode("ascii", "ignore").decode()
    return re.findall("[a-z0-9]+", letters.lower())


def unit_of(text: str) -> str:
    """Return a unit's short name, or the text itself if it is unknown."""
    return _UNIT_OF.get(re.sub("^(in|em)(?=...)", "", plain(text)), plain(text))


def header_of(cell: Cell) -> Header:
    """So "Service time (min)" is the field "service", in "min"."""
    title, *bracketed = re.split(r"[(\[]", str(cell)[:200], maxsplit=1)
    words, unit = words_of(title), unit_of("".join(bracketed))
    if title.strip().lower() == "end.":  # short for "endereço"
        return Header("endereco", None, unit, False)
    whole = "".join(words)
    if len(words) > 1 and (
        words[-1] in ("km", "m", "h") or unit_of(words[-1]) in ("min", "hhmm", "hhmmss")
    ):
        unit = unit_of(words.pop())
    core = "".join(word for word in words if not _FILLER.fullmatch(word))
    if core in _FIELD_OF:
        return Header(core, _FIELD_OF[core], unit, True)
    for text in whole, "".join(word for word in words_of(title) if word not in ("of", "de", "da")):
        if len(text) < 40 and (found := _RUN_TOGETHER.fullmatch(text)):
            field = _FIELD_OF.get(found[1]) or _LIKELY_FIELD_OF[found[1]]
            unit = unit or _UNIT_OF.get(found[2] or found[1], "")
            return Header(
                "".join(words),
                field,
                "" if field == "window" and not found[2] and not bracketed else unit,
                False,
            )
    return Header("".join(words), None, unit, False)


def spellings(fields: set[str]) -> dict[str, str]:
    """Return the words that a slip of the keyboard may have been meant as, with their fields."""
    return {word: field for word, field in _FIELD_OF.items() if field in fields}
