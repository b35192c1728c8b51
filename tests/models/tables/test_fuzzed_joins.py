"""Several files, some of them spoilt. HAYARI_FUZZ=5000 makes it the long run."""

import os
import random
from contextlib import suppress

from models.base.errors import HayariError
from models.checking.series_checks import check_series
from models.project.table_options import TableOptions
from models.tables.reader import read_tables, read_with_suggestions
from models.tables.updating import read_update
from tests.models.tables.test_table_files import SCRAPS, SEEDS
from tests.models.tables.test_weekly_files import NORTH, bulletin

TRIES = int(os.environ.get("HAYARI_FUZZ", "100"))


def spoil(path, chance):
    text = chance.choice(SEEDS) if chance.random() < 0.1 else path.read_bytes().decode("cp932")
    for _edit in range(chance.randint(1, 3)):
        start = chance.randrange(len(text) + 1)
        text = text[:start] + chance.choice(SCRAPS) + text[start + chance.randrange(12) :]
    path.write_bytes(text.encode(chance.choice(["utf-8", "cp932", "utf-16"]), "replace"))


def test_spoilt_files_are_refused_or_leave_the_sound_weeks_right(tmp_path):
    sound = read_tables([bulletin(tmp_path, week) for week in range(6)], NORTH).series
    truth, refused = dict(zip(sound.dates, sound.values, strict=True)), 0
    for seed in range(TRIES):
        chance, folder = random.Random(seed), tmp_path / str(seed)
        folder.mkdir()
        paths = [bulletin(folder, week) for week in range(6)]
        spoilt = chance.sample(range(6), chance.randint(1, 2))
        for week in spoilt:
            spoil(paths[week], chance)
        reading = read_tables(paths, NORTH)
        assert (reading.series is None) != (reading.problem is None), seed
        refused += reading.series is None
        if series := reading.series:
            check_series(series)
            found = dict(zip(series.dates, series.values, strict=True))
            kept = [day for week, day in enumerate(truth) if week not in spoilt]
            is_told = any("overlap" in note for note in reading.notes)
            assert is_told or all(found[day] == truth[day] for day in kept), seed
        suggested = read_with_suggestions(paths, TableOptions(), None)
        assert suggested.series or suggested.problem, seed
        with suppress(HayariError):
            for change in read_update((sound,), paths).values():
                check_series(change.series)
    assert 0 < refused < TRIES
