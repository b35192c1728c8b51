"""Windows: an NSIS installer."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path, PureWindowsPath

from build_scripts.installer.paths import ARTEFACT, FROZEN, HERE, WORK, megabytes
from models import VERSION

CONSOLE_TWIN = "hayari-console"


def version_resource() -> object:
    from PyInstaller.utils.win32 import versioninfo as info  # imports only on Windows

    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {
        "ProductName": "Hayari",
        "FileDescription": "Hayari",
        "FileVersion": VERSION,
        "ProductVersion": VERSION,
    }
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[
            info.StringFileInfo([table]),
            info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])]),
        ],
    )


def package() -> None:
    # A windowed program cannot print to a console. A console prefers .com to .exe, so there
    # `hayari` is this twin, while a double click still opens Hayari.exe with no black window.
    twin = FROZEN / f"{CONSOLE_TWIN}.exe"
    _sign(FROZEN / "Hayari.exe", twin)
    twin.rename(FROZEN / "hayari.com")
    compile_installer(FROZEN, VERSION, ARTEFACT)
    _sign(ARTEFACT)


def compile_installer(payload: Path, version: str, output: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        removals = Path(scratch, "removals.nsh")
        removals.write_text(_removals(payload), "utf-8")
        values = {
            "VERSION": version,
            "PAYLOAD": payload / "*",
            "REMOVALS": removals,
            "KILOBYTES": round(megabytes(payload) * 1000),
            "ICON": WORK / "hayari.ico",
            "OUTPUT": output,
        }
        defines = [f"-D{name}={value}" for name, value in values.items()]
        subprocess.run(
            [_makensis(), "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, HERE / "hayari.nsi"],
            check=True,
        )


def _removals(payload: Path) -> str:
    """Every file by name, then each folder if it is empty: never a recursive delete."""
    lines = []
    for path in sorted(payload.rglob("*"), reverse=True):
        name = str(PureWindowsPath(path.relative_to(payload))).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def _makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    return (
        shutil.which("makensis")
        or shutil.which("makensis", path=usual)
        or sys.exit("Install NSIS 3 first.")
    )


def _sign(*programs: Path) -> None:
    if thumbprint := os.environ.get("WINDOWS_SIGNING_THUMBPRINT"):
        kits = Path(os.environ["PROGRAMFILES(X86)"], "Windows Kits", "10", "bin")
        server = os.environ.get("WINDOWS_TIMESTAMP_SERVER")
        stamp = ["/tr", server, "/td", "SHA256"] if server else []
        signtool = max(kits.glob("*/x64/signtool.exe"))
        subprocess.run(
            [signtool, "sign", "/sha1", thumbprint, "/fd", "SHA256", *stamp, *programs], check=True
        )


def check() -> None:
    """On Windows: install silently, self-test both programs, and uninstall."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "はやり")
        # NSIS wants its folder last and without quotation marks, so these are single strings.
        subprocess.run(f'"{ARTEFACT}" /S /D={folder}', check=True)
        printed = subprocess.run(
            [folder / "hayari.com", "--version"], check=True, capture_output=True
        )
        assert VERSION.encode() in printed.stdout
        for program in ("hayari.com", "Hayari.exe"):
            subprocess.run([folder / program, "self-test"], check=True)
        subprocess.run(f'"{folder / "Uninstall.exe"}" /S _?={folder}', check=True)
        assert [path.name for path in folder.iterdir()] == ["Uninstall.exe"]
