"""Published instances by name. The project holds their index, and never their files."""

import gzip
import hashlib
import io
import json
import os
import zipfile
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple
from urllib.parse import quote

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit._base.text import read_limited
from tspkit.formats._files import read
from tspkit.problems import Known, Problem

_HOST = "https://raw.githubusercontent.com"
_PATIENCE_SECONDS = 30


class Entry(NamedTuple):
    file: str  # within a folder of instances
    sha256: str
    location: str  # repository/commit/path, with "!member" for a file in a zip
    credit: str
    known: dict[str, Known]


@cache
def index() -> dict[str, Entry]:
    """Each instance goes by "set/name", and by its name alone unless an earlier set has that."""
    entries: dict[str, Entry] = {}
    for group in json.loads(Path(__file__).with_name("published.json").read_text("utf-8")):
        for name, (sha256, *values) in group["instances"].items():
            file = name + group["suffix"]
            known = {
                objective: Known(value, status, *(own_source or [group["sources"][objective]]))
                for objective, value, status, *own_source in values
            }
            location = f"{group['location']}{file}"
            entry = Entry(f"{group['folder']}/{file}", sha256, location, group["credit"], known)
            entries[f"{Path(group['folder']).name}/{name}"] = entry
            entries.setdefault(name, entry)
    return entries


def fetch(name: str) -> Problem:
    """Return a published instance, such as "n20w20.001", "berlin52" or "A-n32-k5".

    The problem's `credit` names its authors, and `known` maps each objective to the known
    `value`, its `status` and its `source`. The folder in the variable TSPKIT_DATA is tried first.
    Otherwise the file is downloaded once, and kept in TSPKIT_CACHE or the user's cache folder.
    """
    by_file = {Path(entry.file).name: key for key, entry in reversed(index().items())}
    name = by_file.get(name, name) if isinstance(name, str) else name
    entry = index()[validate.one_of("published instance", name, index())]
    problem = read(_local_copy(entry) or _downloaded(entry), name=Path(name).name)
    problem._set(known=MappingProxyType(entry.known), credit=entry.credit)
    return problem


def _local_copy(entry: Entry) -> Path | None:
    folder = os.environ.get("TSPKIT_DATA")
    if not folder:
        return None
    for file in (Path(folder).expanduser() / (entry.file + ending) for ending in ("", ".gz")):
        if file.is_file():
            opener = gzip.open if file.suffix == ".gz" else open
            try:
                with opener(file, "rb") as stream:
                    digest = hashlib.sha256(read_limited(stream)).hexdigest()
            except Exception as error:
                raise InputError(f"{file}: cannot be read: {error}") from None
            if digest != entry.sha256:
                raise InputError(
                    f"{file}: its SHA-256 is not that of the published file. Remove it, or open "
                    "it with tspkit.read"
                )
            return file
    return None


def _downloaded(entry: Entry) -> Path:
    import pooch  # slow to import

    address, _, member = entry.location.partition("!")
    url = f"{_HOST}/{quote(address)}"
    file = Path(os.environ.get("TSPKIT_CACHE") or pooch.os_cache("tspkit")) / entry.file

    def download(url: str, output: str, _: object) -> None:
        received = io.BytesIO()
        pooch.HTTPDownloader(timeout=_PATIENCE_SECONDS)(url, received, None)
        content = received.getvalue()
        if member:
            with zipfile.ZipFile(received) as archive, archive.open(member) as stream:
                content = read_limited(stream)
        Path(output).write_bytes(content)

    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel("WARNING")  # Jupyter would paint its news red
    try:  # pooch moves the file into the cache only once its hash is right
        pooch.retrieve(url, entry.sha256, file.name, file.parent, downloader=download)
    except Exception as error:  # a damaged zip can raise nearly anything
        is_damaged = not isinstance(error, OSError)
        cause = "the download was damaged" if is_damaged else "it could not be downloaded and saved"
        unpack = f", take out {member}" if member else ""
        raise InputError(
            f"{entry.file}: {cause} ({type(error).__name__}). Try again, or download {url}"
            f"{unpack} and save it as {file}, "
            f"or as {entry.file} in the folder that TSPKIT_DATA names"
        ) from None
    finally:
        logger.setLevel(level)
    return file
