"""GILS-RVND against the tables of Passeti's thesis, on two processes.

python -m tests.benchmarks.thesis FOLDER THESIS

THESIS is the text of the thesis, with tabs between the cells of its tables.
"""

import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean

import tspkit as tk
from tests.benchmarks.published import folder_from_arguments, known
from tspkit.compare import gap

TABLES = {
    2: ("dumas", "distance"),
    3: ("gendreau", "distance"),
    4: ("ohlmann", "distance"),
    6: ("ascheuer", "makespan"),
    7: ("dumas", "makespan"),
    8: ("gendreau", "makespan"),
    9: ("ohlmann", "makespan"),
    10: ("pesant", "makespan"),
    11: ("potvin", "makespan"),
}
TOLERANCE = 0.1  # per cent


def published_rows(text, number):
    """Yield the name, the mean cost and the mean time of each row."""
    table = re.split(rf"^Tabela {number} – [^\t\n]*\n", text, flags=re.M)[1].split("\nMédia")[0]
    for line in table.replace(",", ".").splitlines():
        if re.match(r"(n\d|rbg|rc).*\t", line):
            cells = line.split("\t")
            yield cells[0], float(cells[3]), float(cells[5 if number < 6 else 4])


def files_of(folder, name):
    """A row is one instance, or a group of five."""
    name = re.sub(r"^(n\d+w\d+)\.", r"\1.00", name)
    pattern = re.escape(name) + r"(\.00\d)?(\.txt|\.tw)?"
    return sorted(file for file in folder.iterdir() if re.fullmatch(pattern, file.name))


def main(folder, text, executor):
    for number, (name, objective) in TABLES.items():
        values = {folder / row["file"]: float(row["value"]) for row in known(folder, "", objective)}
        rows = []
        for row, mean, seconds in published_rows(text, number):
            files = files_of(folder / "tsptw" / name, row)
            if not files:
                print(f"  {row}: no such files")
                continue
            problems = [tk.read(file) for file in files]
            seeds = 10 if problems[0].n <= 51 else 3
            options = {"objective": objective, "record": 0, "progress": False}
            ours = tk.compare(problems, "gils-rvnd", seeds, executor, **options).rows
            our_mean = fmean(each.mean for each in ours)
            rows.append((our_mean, mean, fmean(each.seconds for each in ours), seconds))
            failed = sum(len(each.results) - each.found for each in ours)
            if abs(gap(our_mean, mean)) > TOLERANCE or failed:
                print(
                    f"  {row}: {our_mean:.2f}, thesis {mean}, {gap(our_mean, mean):+.2f}%; "
                    f"our best {fmean(each.best for each in ours):.2f}, known "
                    f"{fmean(values.get(file, float('nan')) for file in files):.2f}; "
                    f"{failed} runs without a route"
                )
        close = sum(abs(gap(ours, theirs)) <= TOLERANCE for ours, theirs, _, _ in rows)
        ours, theirs, our_time, their_time = map(fmean, zip(*rows, strict=True))
        print(
            f"Table {number}, {name}, {objective}: {close} of {len(rows)} rows within "
            f"{TOLERANCE}%; mean {ours:.2f} against {theirs:.2f}, {gap(ours, theirs):+.3f}%; "
            f"{our_time:.2f} s against {their_time:.2f} s on other hardware",
            flush=True,
        )


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    folder = folder_from_arguments()
    with ProcessPoolExecutor(2) as pool:
        main(folder, Path(sys.argv[2]).read_text(encoding="utf-8"), pool)
