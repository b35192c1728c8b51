"""Checks that every pinned dependency has a wheel for each system that we ship to."""

import subprocess
import sys
import tempfile
from pathlib import Path

from packaging.requirements import Requirement

from build_scripts.installer.macos import OLDEST_SYSTEM
from build_scripts.installer.paths import ROOT

_MAC = "macosx_" + OLDEST_SYSTEM.replace(".", "_")
_TARGETS = {"win_amd64": "win32", f"{_MAC}_arm64": "darwin", f"{_MAC}_x86_64": "darwin"}


def check() -> None:
    pins = [
        Requirement(line) for line in (ROOT / "requirements.lock").read_text("utf-8").splitlines()
    ]
    for platform, system in _TARGETS.items():
        wanted = [
            f"{p.name}{p.specifier}"
            for p in pins
            if not p.marker or p.marker.evaluate({"sys_platform": system})
        ]
        with tempfile.TemporaryDirectory() as scratch:
            options = [
                "-q",
                "--no-deps",
                "--only-binary=:all:",
                "--python-version=3.11",
                f"--platform={platform}",
            ]
            subprocess.run(
                [sys.executable, "-m", "pip", "download", *options, "-d", scratch, *wanted],
                check=True,
            )
            compiled = sorted(
                path.name for path in Path(scratch).iterdir() if "-any." not in path.name
            )
        print(
            f"{platform}: all {len(wanted)} have wheels. The compiled ones:", *compiled, sep="\n  "
        )
