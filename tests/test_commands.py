import json
import os
import subprocess
import sys
from datetime import date

import numpy as np
import pytest
from PySide6.QtGui import QImage

from models.files.project_file import save_project
from models.scenario import Project
from models.solve import solve
from tests.helpers import REFERENCE, ROOT, csv_columns, cut, floats, hayari, isshiki

NO_DISPLAY = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "QT_QPA_PLATFORM")}


@pytest.fixture
def project(tmp_path):
    second = isshiki(cut(20, 60, 0.8), name="緊急", start_date=date(2020, 3, 18))
    save_project(Project(scenarios=(isshiki(), second)), tmp_path / "計画.hayari")
    return tmp_path / "計画.hayari"


def test_run_writes_all_three_outputs_without_a_display(project, tmp_path):
    done = hayari(
        "run",
        project,
        "--scenario",
        "緊急",
        "--csv",
        tmp_path / "a.csv",
        "--png",
        tmp_path / "a.png",
        "--summary",
        "-",
        env=NO_DISPLAY | {"PYTHONIOENCODING": "cp932"},
    )
    summary, columns = json.loads(done.stdout), csv_columns((tmp_path / "a.csv").read_bytes())
    assert (summary["scenario"], round(summary["peak"], 1), summary["peak_date"]) == (
        "緊急",
        400.8,
        "2020-06-15",
    )
    assert list(columns) == [
        "day",
        "date",
        "S",
        "I",
        "R",
        "new_infections",
        "cumulative_infections",
        "Rt",
    ]
    assert (columns["day"][-1], columns["date"][-1]) == ("100", "2020-06-26")
    np.testing.assert_allclose(
        floats(columns["I"]), solve(isshiki(cut(20, 60, 0.8))).columns["I"], rtol=1e-11
    )
    assert QImage(str(tmp_path / "a.png")).size().toTuple() == (1920, 1080)


def test_run_prints_the_burden_columns():
    done = hayari("run", REFERENCE / "seir_burden.hayari", "--csv", "-")
    assert done.stdout.splitlines()[0].endswith(b",Rt,admissions,beds_occupied,new_deaths")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--scenario", "other"], "--scenario"),
        (["--summary", "missing/a.json"], "no such file or folder"),
        (["--summary", "a.csv"], "given twice"),
        (["--summary", "計画.hayari"], "given twice"),
        (["--colour"], "--colour"),
    ],
)
def test_bad_input_gives_one_message_and_writes_nothing(project, words, cause):
    done = hayari("run", project, "--csv", "a.csv", *words, cwd=project.parent)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, b"", 1)
    assert cause.encode() in done.stderr
    assert list(project.parent.iterdir()) == [project]


def test_the_wheel_runs_outside_the_checkout(project, tmp_path):
    def call(*words):
        return subprocess.run(
            [sys.executable, *words], cwd=tmp_path, check=True, capture_output=True
        )

    call("-m", "build", "--wheel", "--no-isolation", "--outdir", "dist", ROOT)
    call("-m", "zipfile", "-e", next(tmp_path.glob("dist/*.whl")), "site")
    assert [
        path.name
        for path in (tmp_path / "site").iterdir()
        if path.suffix != ".dist-info" and "dist-info" not in path.name
    ] == ["hayari"]
    launch = "import sys; sys.path.insert(0, 'site'); import hayari; sys.exit(hayari.main())"
    assert json.loads(call("-c", launch, "run", project).stdout)["peak_day"] == 46
