"""The benchmark scripts: where they find instances, and their arguments. Nothing is measured."""

import gzip
import hashlib
import json
import re
import sys
from importlib import import_module

import pytest

import tspkit as tk
from benchmarks import _instances, electric
from benchmarks._command import sample
from tests.oracles import ROOT
from tspkit.formats import _published
from tspkit.problems import Known

SCRIPTS = sorted(file.stem for file in (ROOT / "benchmarks").glob("[!_]*.py"))
CONTENT = b"3\n0 3 4\n3 0 5\n4 5 0\n0 99\n0 99\n0 99\n"  # either tour has a distance of 12
DIGEST = hashlib.sha256(CONTENT).hexdigest()


def entry(file, **known):
    known = {objective: Known(value, "optimal", "a table") for objective, value in known.items()}
    return _published.Entry(file, DIGEST, f"me/data/c0ffee/{file}", "a paper", known)


INDEX = {
    "dumas/one": entry("tsptw/dumas/one.txt", distance=12, makespan=12),
    "dumas/two": entry("tsptw/dumas/two.txt", distance=12),
}


@pytest.fixture(autouse=True)
def downloads(monkeypatch, tmp_path_factory):
    """Let `fetch` carry two invented instances, and record what it would download."""
    asked, file = [], tmp_path_factory.mktemp("cache") / "downloaded.txt"
    file.write_bytes(CONTENT)

    def downloaded(entry):
        asked.append(entry.file)
        return file

    monkeypatch.delenv("TSPKIT_DATA", raising=False)
    monkeypatch.setattr(_published, "_downloaded", downloaded)
    for module in _published, _instances:
        monkeypatch.setattr(module, "index", lambda: INDEX)
    return asked


def run(script, *words):
    import_module(f"benchmarks.{script}").main([str(word) for word in words])


def fill(folder, *files):
    for file in (folder / name for name in files):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(gzip.compress(CONTENT) if file.suffix == ".gz" else CONTENT)


def refusal(capsys, script, *words):
    with pytest.raises(SystemExit, match=r"^2$"):
        run(script, *words)
    return capsys.readouterr().err


@pytest.mark.parametrize("script", SCRIPTS)
def test_each_script_has_help_and_is_in_the_docs(script, capsys):
    with pytest.raises(SystemExit, match=r"^0$"):
        run(script, "--help")
    assert f"python -m benchmarks.{script}" in capsys.readouterr().out
    page = (ROOT / "docs" / "benchmarks.md").read_text("utf-8")
    assert f"python -m benchmarks.{script}" in page


def test_without_a_folder_the_instances_are_fetched(downloads, capsys):
    run("published", "--seconds", 60)
    assert "tsptw/dumas/ 2 of 2 proved" in capsys.readouterr().out
    assert downloads == ["tsptw/dumas/one.txt", "tsptw/dumas/two.txt"]


def test_a_sample_fetches_no_more_than_it_runs(downloads, capsys):
    run("published", "--seconds", 60, "--sample", 1)
    assert "tsptw/dumas/ 1 of 1 proved" in capsys.readouterr().out
    assert downloads == ["tsptw/dumas/one.txt"]
    assert sample(range(10), 3) == [0, 3, 6]
    assert sample(range(2), 3) == sample(range(2), None) == [0, 1]


def test_a_failed_download_ends_with_advice(monkeypatch):
    def fail(entry):
        raise tk.InputError("no network")

    monkeypatch.setattr(_published, "_downloaded", fail)
    with pytest.raises(SystemExit, match="no network\nWith --folder"):
        run("published")


@pytest.mark.parametrize(
    "files",
    [("tsptw/dumas/one.txt", "tsptw/dumas/two.txt.gz"), ("one.txt", "any/where/two.txt")],
    ids=["laid out", "plain"],
)
def test_local_files_get_their_known_values_by_name(files, tmp_path, downloads, capsys):
    fill(tmp_path, *files)
    run("published", "--seconds", 60, "--folder", tmp_path)
    assert "tsptw/dumas/ 2 of 2 proved" in capsys.readouterr().out
    assert downloads == []


def test_of_two_files_with_one_name_the_one_in_its_set_is_read(tmp_path):
    fill(tmp_path, "another/one.txt", "dumas/one.txt")
    (instance,) = _instances.Source(tmp_path).with_known("tsptw/dumas/one")
    assert instance.path == tmp_path / "dumas" / "one.txt"


def test_a_table_changes_known_values_and_adds_instances(tmp_path):
    fill(tmp_path, "tsptw/dumas/one.txt", "tsptw/dumas/two.txt", "tsptw/dumas/own.txt.gz")
    rows = "tsptw/dumas/one.txt,distance,11\ntsptw/dumas/own.txt.gz,distance,13\n"
    (tmp_path / "known.csv").write_text(f"file,objective,value\n{rows}", "utf-8")
    instances = _instances.Source(tmp_path).with_known("tsptw/dumas/")
    assert [each.known["distance"] for each in instances] == [11, 12, 13]
    assert [each.read().n for each in instances] == [3, 3, 3]


def test_nothing_is_left_out_in_silence(tmp_path, downloads, capsys):
    fill(tmp_path, "tsptw/dumas/one.txt", "tsptw/dumas/own.txt")
    run("published", "--seconds", 60, "--folder", tmp_path)
    text = capsys.readouterr().out
    assert "no known distance: tsptw/dumas/own.txt" in text
    assert f"not in {tmp_path}: tsptw/dumas/two.txt" in text
    assert "me/data/tree/c0ffee/tsptw/dumas\n" in text
    assert "tsptw/dumas/ 1 of 1 proved" in text
    assert downloads == []


@pytest.mark.parametrize(
    ("script", "line"),
    [
        ("proofs", "tsptw/dumas/ makespan: 1 of 1 proved"),
        ("tuned", "these six, 60 s: a route on 2 and the known value on 2 of 2"),
    ],
)
def test_a_script_goes_on_past_an_empty_set(script, line, capsys):
    run(script, "--seconds", 60)
    assert line in capsys.readouterr().out


def test_only_a_better_route_is_recorded(tmp_path, monkeypatch):
    monkeypatch.setattr(electric, "RECORDS", tmp_path / "records.json")
    result = tk.solve(tk.fetch("dumas/one"), progress=False)
    electric.save(result, 12, {"seed": 0})
    assert not electric.RECORDS.exists()
    electric.save(result, 13, {"seed": 0})
    record = json.loads(electric.RECORDS.read_text("utf-8"))["one"]
    assert (record["distance"], record["command"]) == (12, "tk.solve(tk.fetch('one'), seed=0)")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("published --sample 0", "--sample: must be a whole number from 1"),
        ("published --seconds nan", "--seconds: must be a number of seconds above 0"),
        ("published --seconds soon", "--seconds: must be a number of seconds above 0"),
        ("published --folder absent", "absent is not a folder"),
        ("published --folder .", "holds no published instance"),
        ("stacks 12", "there is no part '12'"),
        ("stopping quantum", "no title has 'quantum'"),
        ("study --sample 1", "--sample needs --output"),
        ("study --output absent/study.csv", "in a folder that exists"),
        ("thesis absent.txt", "cannot be read as the thesis"),
    ],
)
def test_a_bad_argument_is_refused(words, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert message in refusal(capsys, *words.split())


@pytest.mark.parametrize("table", ["file,value\na,1\n", "file,objective,value\na,distance\n"])
def test_a_bad_table_is_refused(table, tmp_path, capsys):
    (tmp_path / "known.csv").write_text(table, "utf-8")
    assert "known.csv, line 2: expected" in refusal(capsys, "published", "--folder", tmp_path)


def test_a_text_without_the_tables_is_not_the_thesis(tmp_path, capsys):
    (tmp_path / "thesis.txt").write_text("Resumo\n", "utf-8")
    assert 'caption "Tabela 2' in refusal(capsys, "thesis", tmp_path / "thesis.txt")


@pytest.mark.parametrize(
    ("script", "package"), [("didp", "didppy"), ("peer", "pyvrp"), ("long_tours", "elkai")]
)
def test_a_missing_peer_is_named(script, package, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, package, None)
    assert re.search(rf"{package} is not installed.*\[benchmark\]", refusal(capsys, script))
