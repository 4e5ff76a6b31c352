"""Compare GILS-RVND with the tables of Passeti's thesis. It takes an hour, on two processes.

tk.fetch has the instances, but not the thesis: Bruno Sidnei Guerra Passeti, "Uma heurística
eficiente para problemas do caixeiro viajante com janelas de tempo", Universidade Federal da
Paraíba, 2023. Save its text as UTF-8, with each caption ("Tabela 2 – ...") and each row on a line
of its own, and with tabs between the cells.
"""

import math
import re
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean

import tspkit as tk
from benchmarks._command import Parser, sample
from tspkit._cli.warm_up import compile_kernels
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
    _, *after_caption = re.split(rf"^Tabela {number} – [^\t\n]*\n", text, flags=re.M)
    if not after_caption:
        return
    table = after_caption[0].split("\nMédia")[0]
    for line in table.replace(",", ".").splitlines():
        if re.match(r"(n\d|rbg|rc).*\t", line):
            cells = line.split("\t")
            yield cells[0], float(cells[3]), float(cells[5 if number < 6 else 4])


def read_tables(parser, thesis):
    try:
        text = thesis.read_text("utf-8")
        tables = {number: list(published_rows(text, number)) for number in TABLES}
    except (OSError, ValueError, IndexError) as error:
        parser.error(f"{thesis} cannot be read as the thesis ({error}). See --help")
    for number, rows in tables.items():
        if not rows:
            parser.error(f'{thesis} has no rows under a caption "Tabela {number} – ". See --help')
    return tables


def instances_of(source, name, row):
    """A row is one instance, or a group of five. The mean of part of a group would mislead."""
    stem = re.sub(r"^(n\d+w\d+)\.", r"\1.00", row)
    pattern = re.escape(f"tsptw/{name}/{stem}") + r"(\.00\d)?(\.txt|\.tw)?"
    wanted = [each for each in source.listed("tsptw/") if re.fullmatch(pattern, each.file)]
    if not wanted:
        print(
            f"  {row}: left out, since tk.fetch does not carry it and we know of no copy online. "
            f"The thesis cites the paper that it comes from. Give --folder with its files as "
            f"tsptw/{name}/{stem}*"
        )
    return wanted if source.at_hand(wanted) == wanted else []


def compare_table(number, published, options, executor):
    name, objective = TABLES[number]
    choices = {"objective": objective, "record": 0, "progress": False}
    if options.seconds:
        choices["time_limit"] = options.seconds
    rows = []
    for row, mean, seconds in published:
        instances = instances_of(options.source, name, row)
        if not instances:
            continue
        problems = [instance.read() for instance in instances]
        seeds = 10 if problems[0].n <= 51 else 3
        ours = tk.compare(problems, "gils-rvnd", seeds, executor, **choices).rows
        our_mean = fmean(each.mean for each in ours)
        rows.append((our_mean, mean, fmean(each.seconds for each in ours), seconds))
        failed = sum(len(each.results) - each.found for each in ours)
        if abs(gap(our_mean, mean)) > TOLERANCE or failed:
            print(
                f"  {row}: {our_mean:.2f}, thesis {mean}, {gap(our_mean, mean):+.2f}%; "
                f"our best {fmean(each.best for each in ours):.2f}, known "
                f"{fmean(each.known.get(objective, math.nan) for each in instances):.2f}; "
                f"{failed} runs without a route"
            )
    if not rows:
        print(f"Table {number}, {name}, {objective}: no instances")
        return
    close = sum(abs(gap(ours, theirs)) <= TOLERANCE for ours, theirs, _, _ in rows)
    ours, theirs, our_time, their_time = map(fmean, zip(*rows, strict=True))
    print(
        f"Table {number}, {name}, {objective}: {close} of {len(rows)} rows within "
        f"{TOLERANCE}%; mean {ours:.2f} against {theirs:.2f}, {gap(ours, theirs):+.3f}%; "
        f"{our_time:.2f} s against {their_time:.2f} s on other hardware",
        flush=True,
    )


def main(words=None):
    parser = Parser(__spec__.name, __doc__)
    parser.add_argument("thesis", metavar="THESIS", type=Path, help="the text of the thesis")
    parser.add_published("none", "rows of each table")
    options = parser.parse_args(words)
    tables = read_tables(parser, options.thesis)
    compile_kernels()
    with ProcessPoolExecutor(2) as executor:
        for number, rows in tables.items():
            compare_table(number, sample(rows, options.sample), options, executor)


if __name__ == "__main__":
    main()
