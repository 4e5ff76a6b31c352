"""The published instances and their known values, through `tk.fetch` or from a local folder."""

import csv
import sys
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import tspkit as tk
from tspkit.formats._published import index
from tspkit.problems import Problem

ROUNDING = 0.01  # of the known values that have decimals


@dataclass
class Instance:
    file: str  # its usual place in a folder, such as "tsptw/dumas/n20w20.001.txt"
    known: dict[str, float] = field(default_factory=dict)  # by objective
    fetch_name: str | None = None
    path: Path | None = None  # its local file, which is read in place of fetching

    def read(self) -> Problem:
        try:
            return tk.read(self.path) if self.path else tk.fetch(self.fetch_name)
        except tk.InputError as error:
            advice = "" if self.path else "\nWith --folder, the script reads local files instead."
            sys.exit(f"{error}{advice}")


class Source:
    """What `tk.fetch` carries. With a folder, the files in it, which may be more or fewer."""

    def __init__(self, folder: str | Path | None = None) -> None:
        self.instances = {
            entry.file: Instance(entry.file, {o: k.value for o, k in entry.known.items()}, name)
            for name, entry in index().items()
            if "/" in name
        }
        self.folder = None if folder is None else Path(folder).expanduser()
        if self.folder:
            self._take_folder(self.folder)

    def with_known(self, prefix: str, objective: str = "distance") -> list[Instance]:
        """The instances whose file starts with `prefix`. Say which are left out, and why."""
        wanted = self.listed(prefix)
        if unknown := [each for each in wanted if objective not in each.known]:
            print(f"  left out, with no known {objective}: {_names(unknown)}")
        return self.at_hand([each for each in wanted if objective in each.known])

    def listed(self, prefix: str) -> list[Instance]:
        return [each for file, each in self.instances.items() if file.startswith(prefix)]

    def at_hand(self, wanted: list[Instance]) -> list[Instance]:
        """Leave out those that the folder lacks, and say where they are published."""
        if not self.folder:
            return wanted
        if absent := [each for each in wanted if not each.path]:
            print(f"  left out, not in {self.folder}: {_names(absent)}")
            for place in sorted({_place(each) for each in absent if each.fetch_name}):
                print(f"    published in {place}")
        return [each for each in wanted if each.path]

    def _take_folder(self, folder: Path) -> None:
        if not folder.is_dir():
            raise ValueError(f"{folder} is not a folder")
        if (folder / "known.csv").exists():
            self._take_known(folder / "known.csv")
        sets = {PurePosixPath(file).parent.as_posix() for file in self.instances}
        by_name: dict[str, list[Path]] = {}
        for path in sorted(folder.rglob("[!.]*")):
            if path.is_file():
                by_name.setdefault(path.name.removesuffix(".gz"), []).append(path)
                if path.parent.relative_to(folder).as_posix() in sets:
                    self._instance(path.relative_to(folder).as_posix())
        for instance in self.instances.values():
            usual = PurePosixPath(instance.file)
            # Two sets may share a name, so a file in a folder with the set's name comes first.
            paths = by_name.get(usual.name, [])
            in_its_set = [path for path in paths if path.parent.name == usual.parent.name]
            instance.path = next(iter(in_its_set + paths), None)
        if not any(instance.path for instance in self.instances.values()):
            raise ValueError(
                f"{folder} holds no published instance. The files must keep their published "
                "names, such as n20w20.001.txt: see docs/published.md"
            )

    def _take_known(self, table: Path) -> None:
        with table.open(encoding="utf-8-sig", newline="") as stream:
            rows = csv.DictReader(stream, restval="")
            try:
                for row in rows:
                    self._instance(row["file"]).known[row["objective"]] = float(row["value"])
            except (KeyError, ValueError, csv.Error):
                raise ValueError(
                    f"{table}, line {rows.line_num}: expected UTF-8 text with the columns file, "
                    "objective and value, and a number as the value"
                ) from None

    def _instance(self, file: str) -> Instance:
        """Add it, if it is new."""
        file = file.removesuffix(".gz")
        return self.instances.setdefault(file, Instance(file))


def _names(instances: list[Instance]) -> str:
    first, *others = [each.file for each in instances]
    if len(others) > 4:
        return f"{first} and {len(others)} more of its set"
    return ", ".join([first, *others])


def _place(instance: Instance) -> str:
    address = index()[instance.fetch_name].location.partition("!")[0]
    owner, repository, commit, path = address.split("/", 3)
    return f"https://github.com/{owner}/{repository}/tree/{commit}/{PurePosixPath(path).parent}"
