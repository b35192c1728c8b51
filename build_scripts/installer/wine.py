"""Runs the real Windows installer script under Wine, around a stand-in for the app."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

from build_scripts.installer.icons import write_icons
from build_scripts.installer.paths import WORK
from build_scripts.installer.windows import compile_installer
from build_scripts.virtual_display import virtual_display

_LISTING = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Hayari"
_CLASSES = r"HKCU\Software\Classes"


class _Wine:
    def __init__(self, folder: Path, display: str) -> None:
        self.folder, self.drive = folder, folder / "prefix" / "drive_c"
        self._environment = {
            **os.environ,
            "WINEPREFIX": str(self.drive.parent),
            "DISPLAY": display,
            "LC_ALL": "C.UTF-8",
            # Otherwise Wine would try to download Mono and Gecko, and add menus to this desktop.
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
        }

    def run(self, *command: str | Path) -> subprocess.CompletedProcess[str]:
        with tempfile.TemporaryFile(
            "w+", errors="replace"
        ) as output:  # a pipe would wait for Wine's services
            done = subprocess.run(
                command,
                env=self._environment,
                stdout=output,
                stderr=output,
                timeout=300,
                check=False,
            )
            output.seek(0)
            return subprocess.CompletedProcess(command, done.returncode, output.read())

    def registry(self, key: str) -> str:
        answer = self.run("wine", "reg", "query", key, "/s")
        return "" if answer.returncode else answer.stdout

    def install(self, version: str, files: list[str], *options: str) -> None:
        payload, setup = self.folder / version, self.folder / f"{version}.exe"
        for name in files:
            (payload / name).parent.mkdir(parents=True, exist_ok=True)
            (payload / name).write_text(version)
        compile_installer(payload, version, setup)
        assert self.run("wine", setup, "/S", *options).returncode == 0


def check() -> None:
    write_icons(WORK)
    with tempfile.TemporaryDirectory() as scratch, virtual_display() as display:
        wine = _Wine(Path(scratch), display)
        try:
            _install_upgrade_and_remove(wine, "users/*/AppData/Local/Programs/Hayari")
            _install_upgrade_and_remove(wine, "保健所/Hayari", r"/D=C:\保健所\Hayari")
        finally:
            wine.run("wineserver", "-k")
            wine.run("wineserver", "-w")
    print("Under Wine, the installer installed, upgraded and uninstalled cleanly.")


def _install_upgrade_and_remove(wine: _Wine, expected_folder: str, *options: str) -> None:
    def installed() -> set[str]:
        return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}

    def shortcuts() -> list[Path]:
        return list(wine.drive.glob("users/**/Start Menu/Programs/Hayari.lnk"))

    wine.install("0.0.1", ["Hayari.exe", "_internal/old/$gone.dll"], *options)
    (folder,) = wine.drive.glob(expected_folder)
    assert installed() == {"Hayari.exe", "_internal/old/$gone.dll", "Uninstall.exe"}
    assert b"Hayari.exe" in shortcuts()[0].read_bytes()
    assert "Hayari.Project" in wine.registry(rf"{_CLASSES}\.hayari")
    assert 'Hayari.exe" "%1"' in wine.registry(rf"{_CLASSES}\Hayari.Project")
    assert "0.0.1" in wine.registry(_LISTING)
    assert not wine.registry(_LISTING.replace("HKCU", "HKLM"))

    (folder / "_internal" / "計画.hayari").write_text("the user's own")
    wine.install("0.0.2", ["Hayari.exe", "_internal/new.dll"])  # must find the folder by itself
    assert installed() == {
        "Hayari.exe",
        "_internal/new.dll",
        "_internal/計画.hayari",
        "Uninstall.exe",
    }
    assert (folder / "Hayari.exe").read_text() == "0.0.2"
    assert "0.0.2" in wine.registry(_LISTING)

    wine.run("wine", folder / "Uninstall.exe", "/S")
    deadline = time.monotonic() + 60  # it hands over to a copy of itself, and returns at once
    while wine.registry(_LISTING):
        assert time.monotonic() < deadline
    assert installed() == {"_internal/計画.hayari"}
    assert not shortcuts()
    assert not wine.registry(rf"{_CLASSES}\.hayari") + wine.registry(rf"{_CLASSES}\Hayari.Project")
