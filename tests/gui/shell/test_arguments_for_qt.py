import json
import subprocess
import sys

import pytest

from models.base.errors import HayariError
from models.cli.arguments import parse_arguments
from tests.helpers import ROOT

START = """
import json, sys
sys.argv = ["main.py", "計画.hayari", "-reverse", "\\udcff.hayari"]
from gui.shell.app import start_qt
application = start_qt()
print(json.dumps([application.arguments(), application.isLeftToRight()]))
"""


def test_qt_knows_the_words_that_macos_would_send_as_documents():
    printed = subprocess.check_output([sys.executable, "-c", START], cwd=ROOT, timeout=120)
    arguments, is_left_to_right = json.loads(printed)
    assert arguments[1:3] == ["main.py", "計画.hayari"]
    assert is_left_to_right


def test_files_dropped_on_the_icon_open_the_window(tmp_path):
    paths = [tmp_path / "a.csv", tmp_path / "b.csv"]
    for path in paths:
        path.touch()
    assert parse_arguments([*map(str, paths)]).files == paths
    with pytest.raises(HayariError, match="rnu"):
        parse_arguments(["rnu", str(paths[0])])
