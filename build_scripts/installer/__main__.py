"""python build_scripts/task.py installer."""

import shutil
import subprocess
import sys

from build_scripts.installer import linux, macos, wheels, windows, wine
from build_scripts.installer.icons import write_icons
from build_scripts.installer.paths import ARTEFACT, DIST, FROZEN, HERE, WORK, megabytes

SYSTEMS = {"win32": windows, "darwin": macos, "linux": linux}


def build() -> None:
    shutil.rmtree(FROZEN.parent, ignore_errors=True)
    DIST.mkdir(exist_ok=True)
    write_icons(WORK)
    places = ["--distpath", str(FROZEN.parent), "--workpath", str(WORK / "pyinstaller")]
    options = ["--noconfirm", "--clean", "--log-level=WARN", *places]
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", *options, HERE / "hayari.spec"], check=True
    )
    SYSTEMS[sys.platform].package()
    print(f"{ARTEFACT}: {megabytes(ARTEFACT):.0f} MB packed, {megabytes(FROZEN):.0f} MB unpacked")


if __name__ == "__main__":
    {
        "build": build,
        "check": SYSTEMS[sys.platform].check,
        "wine": wine.check,
        "wheels": wheels.check,
    }[sys.argv[1]]()
