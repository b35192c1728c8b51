"""Gathers the terms of everything that is bundled."""

import shutil
import subprocess
import sys
import sysconfig
import tomllib
from collections.abc import Iterable
from importlib.metadata import distribution
from pathlib import Path

from packaging.requirements import Requirement

from build_scripts.installer.paths import ROOT

_QT_NOTICE = """\
Hayari uses Qt, PySide6 and Shiboken {version}, copyright The Qt Company Ltd. and others, unchanged,
under the GNU Lesser General Public License, version 3 (LGPL-3.0.txt, with GPL-3.0.txt).
They are separate shared libraries in the PySide6 and shiboken6 folders, which you may replace
with your own builds. Their source, and the terms of the code that Qt itself bundles, are at
https://download.qt.io/official_releases/ and https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""


def write_licences(folder: Path, libraries: Iterable[str]) -> None:
    """`libraries` are the paths that the bundled binaries were copied from."""
    shutil.rmtree(folder, ignore_errors=True)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for name in (
        *(Requirement(each).name for each in project["dependencies"]),
        "colorama",
        "pyinstaller",
    ):
        for file in distribution(name).files or ():
            if "dist-info" in file.parts[0] and any(
                w in str(file).lower() for w in ("licen", "copying")
            ):
                _copy(Path(file.locate()), folder.joinpath(name, *file.parts[1:]))

    # Qt's wheels carry no licence text; the spdx package has the GNU ones.
    for name in ("LGPL-3.0.txt", "GPL-3.0.txt"):
        _copy(
            Path(str(distribution("spdx").locate_file(f"spdx/data/{name}"))), folder / "Qt" / name
        )
    notice = _QT_NOTICE.format(version=distribution("PySide6-Essentials").version)
    (folder / "Qt" / "NOTICE.txt").write_text(notice, "utf-8")

    homes = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    _copy(
        next(h / "LICENSE.txt" for h in homes if (h / "LICENSE.txt").exists()),
        folder / "Python" / "LICENSE.txt",
    )
    if shutil.which("dpkg-query"):
        patterns = [
            f"*/{Path(each).name}" for each in libraries if each.startswith(("/lib", "/usr/lib"))
        ]
        owners = subprocess.run(
            ["dpkg-query", "-S", *patterns], capture_output=True, text=True, check=False
        )
        for package in {line.split(":")[0] for line in owners.stdout.splitlines()}:
            if (terms := Path("/usr/share/doc", package, "copyright")).exists():
                _copy(terms, folder / "system" / f"{package}.txt")


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
