"""Hayari. The `hayari` command is the whole public interface; `_app` is internal."""

import sys
from pathlib import Path


def main() -> int:
    # The wheel installs this file as hayari/__init__.py, beside the app's own folders.
    sys.path.insert(0, str(Path(__file__).with_name("_app")))
    from main import main as run

    return run()
