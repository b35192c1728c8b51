"""macOS: the .app in a disk image, beside a link to Applications."""

import os
import subprocess
import tempfile
from pathlib import Path

from build_scripts.installer.paths import ARTEFACT, FROZEN

OLDEST_SYSTEM = "14.0"  # set by the pinned wheels: see `task.py check-wheels`
_DOCUMENT_TYPE = "app.hayari.project"
INFO_PLIST = {
    "CFBundleLocalizations": ["en", "ja"],  # or the system's own dialogs stay in English
    "LSMinimumSystemVersion": OLDEST_SYSTEM,
    "NSHighResolutionCapable": True,
    "CFBundleDocumentTypes": [
        {
            "CFBundleTypeName": "Hayari project",
            "CFBundleTypeRole": "Editor",
            "CFBundleTypeIconFile": "hayari.icns",
            "LSHandlerRank": "Owner",
            "LSItemContentTypes": [_DOCUMENT_TYPE],
        }
    ],
    "UTExportedTypeDeclarations": [
        {
            "UTTypeIdentifier": _DOCUMENT_TYPE,
            "UTTypeDescription": "Hayari project",
            "UTTypeConformsTo": ["public.json"],
            "UTTypeTagSpecification": {"public.filename-extension": ["hayari"]},
        }
    ],
}


def package() -> None:
    with tempfile.TemporaryDirectory() as staging:
        _call("ditto", FROZEN, Path(staging, FROZEN.name))
        Path(staging, "Applications").symlink_to("/Applications")
        _call(
            "hdiutil",
            "create",
            "-ov",
            "-volname",
            "Hayari",
            "-format",
            "ULMO",
            "-srcfolder",
            staging,
            ARTEFACT,
        )
    # PyInstaller has already signed the app with this identity.
    if identity := os.environ.get("MACOS_SIGNING_IDENTITY"):
        _call("codesign", "--sign", identity, "--timestamp", ARTEFACT)
    if profile := os.environ.get("MACOS_NOTARY_PROFILE"):
        _call("xcrun", "notarytool", "submit", ARTEFACT, "--keychain-profile", profile, "--wait")
        _call("xcrun", "stapler", "staple", ARTEFACT)


def check() -> None:
    """Copy the app out of the disk image, as a user would, and self-test the copy."""
    with tempfile.TemporaryDirectory() as scratch:
        volume, app = Path(scratch, "volume"), Path(scratch, "はやり", FROZEN.name)
        _call("hdiutil", "attach", "-nobrowse", "-mountpoint", volume, ARTEFACT)
        try:
            _call("ditto", volume / FROZEN.name, app)
        finally:
            _call("hdiutil", "detach", volume)
        _call("codesign", "--verify", "--deep", "--strict", app)
        _call(app / "Contents" / "MacOS" / "Hayari", "self-test")


def _call(*command: str | Path) -> None:
    subprocess.run(command, check=True)
