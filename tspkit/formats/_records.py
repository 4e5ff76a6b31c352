"""A DataFrame, or the points of a GeoJSON file, as a sheet. A row's line is its number, from 1."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from tspkit._base.errors import InputError
from tspkit.formats._headers import header_of
from tspkit.formats._sheet import MOST_COLUMNS, Cell, Sheet, TableRow, filled, too_large
from tspkit.formats._xlsx import cell_of
from tspkit.problems import label_text

GEOJSON_TYPES = ("FeatureCollection", "Feature", "MultiPoint", "GeometryCollection", "Point")


def frame_sheet(frame: Any) -> Sheet:
    titles, labels = list(map(label_text, frame.columns)), list(map(label_text, frame.index))
    values = frame.to_numpy(dtype=object, na_value=None)
    rows = (
        [cell_of(getattr(cell, "item", lambda cell=cell: cell)()) for cell in row] for row in values
    )
    is_a_matrix = set(labels) <= set(titles)
    if is_a_matrix or frame.index.name or not all(label.isdigit() for label in labels):
        has_names = any(header_of(title).field == "name" for title in titles)
        titles.insert(0, "index" if has_names else "name")
        rows = ([label, *row] for label, row in zip(labels, rows, strict=True))
    return _sheet(titles, rows)


def geojson_sheet(document: dict[str, Any]) -> Sheet:
    records: list[dict[str, Cell]] = []
    features = document.get("features", document.get("geometries", [document]))
    for number, feature in enumerate(features if isinstance(features, list) else [{}], 1):
        try:
            geometry, properties = feature.get("geometry", feature), feature.get("properties") or {}
            if geometry["type"] not in ("Point", "MultiPoint"):
                kind = str(geometry["type"])[:40]
                raise InputError(f"feature {number} is a {kind}, and only points can be stops")
            points = geometry["coordinates"]
            for lon, lat, *_ in [points] if geometry["type"] == "Point" else points:
                # The geometry is the truth, where the properties repeat it.
                record = {
                    key: cell_of(value)
                    for key, value in properties.items()
                    if header_of(key).field not in ("x", "y", "lat", "lon")
                }
                records.append(record | {"lat": cell_of(lat), "lon": cell_of(lon)})
        except InputError:
            raise
        except (AttributeError, KeyError, TypeError, ValueError):
            raise InputError(
                f"feature {number} has no point with a longitude and a latitude"
            ) from None
    system = str(document.get("crs") or "CRS84")
    if "CRS84" not in system and "4326" not in system:
        raise InputError("the GeoJSON has a crs of its own: export it in WGS 84 degrees")
    titles = list(dict.fromkeys(chain(["lat", "lon"], *records)))
    if len(titles) > MOST_COLUMNS:
        raise InputError(too_large())
    return _sheet(titles, ([record.get(title, "") for title in titles] for record in records))


def _sheet(titles: Sequence[Cell], rows: Iterable[Sequence[Cell]]) -> Sheet:
    return Sheet(filled(TableRow(line, row) for line, row in enumerate(chain([titles], rows))))
