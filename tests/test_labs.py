"""The labs: their shape, the students' copies, and the guide's way to a table of marks."""

import csv
import os
import re
import shutil
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import nbformat
import pytest

from tests.exercises.solutions import LABS, solutions
from tests.oracles import ROOT
from tspkit._cli import main
from tspkit._cli.handout import student_copy

each_lab = pytest.mark.parametrize("path", LABS, ids=lambda path: path.name)
GUIDE = (ROOT / "docs" / "teaching.md").read_text("utf-8")


def graded(notebook, role):
    return [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get(role)]


@each_lab
def test_each_step_has_an_answer_a_check_and_a_picture(path):
    notebook = nbformat.read(path, 4)
    starts = [
        at
        for at, cell in enumerate(notebook.cells)
        if re.search("^## (Step|Chall)", cell.source, re.M)
    ]
    assert 5 <= len(starts) - 1 <= 8
    for start, end in pairwise(starts):
        step = nbformat.from_dict({"cells": notebook.cells[start:end]})
        (answer,), (test,) = graded(step, "solution"), graded(step, "grade")
        assert "BEGIN SOLUTION" in answer.source and "BEGIN HIDDEN TESTS" in test.source
        assert test.outputs[0].text.startswith("✓")
        outputs = [output for cell in step.cells for output in cell.get("outputs", [])]
        assert any("image/png" in output.get("data", {}) for output in outputs)
    assert sum(cell.metadata.nbgrader.points for cell in graded(notebook, "grade")) == 20


@each_lab
def test_a_lab_is_linked(path):
    link = f"labs/{path.name}"
    assert link in GUIDE and link in (ROOT / "README.md").read_text("utf-8")
    lecture = re.findall(r"\]\(\.\./(\d\d-.*?)\)", nbformat.read(path, 4).cells[0].source)[-1]
    assert link in (ROOT / "notebooks" / lecture).read_text("utf-8")


def test_the_students_copies_hold_no_solution(tmp_path):
    assert main(["lab", str(tmp_path), "--copy-only"]) == 0
    for path in LABS:
        copy = nbformat.read(tmp_path / path.relative_to(ROOT), 4)
        nbformat.validate(copy)
        assert not re.search("SOLUTION|HIDDEN|assert |image/png", nbformat.writes(copy))
        for cell in graded(copy, "solution"):
            assert cell.source.splitlines()[1:] == [
                "    # YOUR CODE HERE",
                "    raise NotImplementedError()",
            ]


@pytest.mark.exhaustive
@each_lab
def test_nbval_runs_an_unanswered_lab(path, tmp_path):
    (tmp_path / path.name).write_bytes(student_copy(path.read_bytes()))
    command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env", path.name]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout


def run_in(folder, line):
    programs = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    options = {"cwd": folder, "env": os.environ | {"PATH": programs}, "encoding": "utf-8"}
    done = subprocess.run(line.split(), capture_output=True, **options)
    assert done.returncode == 0, done.stderr


@pytest.mark.exhaustive
@each_lab
def test_the_guide_leads_from_handing_out_to_marks(path, tmp_path):
    hand_out, *grade = re.findall(r"^(nbgrader [^#\n]*)", GUIDE, re.M)
    (tmp_path / "source" / "lab1").mkdir(parents=True)
    shutil.copy(path, tmp_path / "source" / "lab1")
    run_in(tmp_path, hand_out)
    released = nbformat.read(tmp_path / "release" / "lab1" / path.name, 4)
    ours = nbformat.reads(student_copy(path.read_bytes()).decode(), 4)
    for role in "solution", "grade":
        assert [c.source for c in graded(released, role)] == [c.source for c in graded(ours, role)]

    def submit(student, notebook):
        (tmp_path / "submitted" / student / "lab1").mkdir(parents=True)
        nbformat.write(notebook, tmp_path / "submitted" / student / "lab1" / path.name)

    submit("empty", released)
    for cell in graded(released, "solution") + graded(ours, "solution"):
        cell.source = solutions()[cell.metadata.nbgrader.grade_id].source
    submit("complete", ours)  # a copy from `tspkit lab` is graded too
    last = graded(released, "solution")[-1]
    last.source = last.source.splitlines()[0] + "\n    while True:\n        pass"
    submit("partly-wrong", released)
    for line in grade:
        run_in(tmp_path, line)
    with (tmp_path / "grades.csv").open(encoding="utf-8") as table:
        marks = {row["student_id"]: float(row["score"]) for row in csv.DictReader(table)}
    lost = graded(released, "grade")[-1].metadata.nbgrader.points
    assert marks == {"complete": 20, "partly-wrong": 20 - lost, "empty": 0}
