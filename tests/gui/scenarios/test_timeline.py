import gc
from datetime import date

import pytest
from PySide6.QtCore import QPoint

from gui.scenarios.timeline.lanes import assign_lanes
from gui.state.document import State
from models.project.interventions import Vaccination
from models.project.scenario import Project
from tests.helpers import cut, isshiki


@pytest.mark.parametrize(
    ("start", "stop", "span"),
    [
        (25, 35, (30, 50)),
        (20, 10, (10, 40)),
        (40, 55, (20, 55)),
        (40, 5, (20, 21)),
        (20, 90, (39, 40)),
    ],
)
def test_moving_and_resizing_snap_to_days_in_one_undo_step(user, start, stop, span):
    user.drag(user.at(start), user.at((start + stop) / 2), user.at(stop + 0.3))
    assert user.periods == (cut(*span, 0.8),)
    assert user.document.history.count() == 1


def test_a_click_only_selects(user):
    user.drag(user.at(25), user.at(25) + QPoint(2, 0))
    assert (user.document.state.selected, user.document.is_modified) == (0, False)


def test_escape_takes_a_drag_back(user):
    user.drag(user.at(60), user.at(80), release=False)
    assert len(user.periods) == 2
    user.press("Ctrl+Z", "Esc")
    assert user.periods == (cut(20, 40, 0.8),)
    assert not user.document.is_modified


def test_overlapping_periods_get_their_own_lanes():
    assert assign_lanes([cut(0, 10, 0), cut(5, None, 0), cut(10, 20, 0), cut(15, 16, 0)]) == [
        0,
        1,
        0,
        2,
    ]


def test_a_one_day_period_can_be_grabbed_in_a_long_run(user):
    user.open(isshiki(cut(1000, 1001, 1), days=3650))
    user.drag(user.at(1000.5), user.at(2000))
    assert user.periods[0].end - user.periods[0].start == 1
    assert user.periods[0].start == pytest.approx(2000, abs=5)


def test_an_open_end_can_be_dragged_in(user):
    user.open(isshiki(cut(20, None, 0.8)))
    user.drag(user.at(100), user.at(60))
    assert user.periods == (cut(20, 60, 0.8),)


def test_the_copy_of_an_open_end_does_not_multiply_it(user):
    user.open(isshiki(cut(20, None, 0.6)))
    user.press("Ctrl+L", "Down", "Ctrl+D")
    assert user.periods == (cut(20, None, 0.6), cut(20, None, 0.6, enabled=False))


def test_everything_works_from_the_keyboard(user):
    user.press("Ctrl+L", "Down", "Right", "Shift+Ctrl+Right", "Alt+Left", "-", "PgDown")
    assert user.periods == (cut(20, 48, 0.69),)
    user.press("Ctrl+D", "Space")
    assert user.periods[1] == cut(48, 76, 0.69, enabled=False)
    user.press("Up", "Del", "N")
    assert user.periods == (cut(48, 76, 0.69, enabled=False), cut(25, 45, 0.5))


def test_the_form_takes_dates_with_the_last_day_included(user):
    user.open(isshiki(cut(0, 5, 0.5), start_date=date(2020, 3, 18)))
    user.press("Ctrl+L", "Down", "Return")
    form = user.dialog
    for key, text in {
        "name": "Emergency",
        "start": "2020-04-07",
        "end": "2020-05-25",
        "strength": "８０％",
        "ramp": "3",
    }.items():
        form.entries[key].selectAll()
        form.entries[key].insert(text)
        form.entries[key].commit()
    form.accept()
    assert user.periods == (cut(20, 69, 0.8, name="Emergency", ramp=3),)
    assert user.document.history.count() == 1


def test_the_form_stays_open_on_a_bad_value_and_cancel_restores(user):
    user.press("Ctrl+L", "Down", "Return")
    form = user.dialog
    user.press("Down", "Down", on=form.kind)
    assert isinstance(user.periods[0], Vaccination)
    user.type(form.entries["coverage"], "120")
    assert form.isVisible()
    assert "0% to 100%" in form.entries["coverage"].problem.text()
    form.reject()
    assert (user.periods, user.document.is_modified) == ((cut(20, 40, 0.8),), False)


def test_doses_a_day_set_the_coverage(user):
    user.press("Ctrl+3", "Return")
    user.type(user.dialog.entries["doses"], "15")
    assert user.periods[1] == Vaccination(start=25, end=45, coverage=0.3, efficacy=0.9)


def test_a_length_can_be_typed(user):
    user.press("Ctrl+L", "Down", "Return")
    user.type(user.dialog.entries["length"], "40")
    assert user.peak == ("401", "on day 89")


def test_a_drag_keeps_only_its_first_and_last_state(user):
    def held():
        user.settle()
        gc.collect()
        return sum(type(each) is State for each in gc.get_objects())

    before = held()
    user.drag(*(user.at(day) for day in range(25, 65)))
    assert held() - before < 5


def test_a_selection_never_outlives_its_period(user):
    user.document.select_period(0)
    user.document.amend("", Project(scenarios=(isshiki(),)))
    assert user.document.period is None
