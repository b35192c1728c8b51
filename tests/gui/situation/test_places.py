import json

import pytest
from PySide6.QtCore import QPointF

from models.editing.table_edits import with_alerts
from models.files.project_file import load_project, save_project
from models.project.series import Alert
from tests.helpers import square_places, write_centres
from tests.models.tables.test_whole_tables import dropped


@pytest.fixture
def on_places(user, tmp_path):
    dialog = user.window.tables.open_dialog([write_centres(tmp_path)])
    user.wait_for(lambda: dialog.reading)
    dialog.accept()
    user.settle()
    view = user.window.situation.view
    assert not view.switch["age"].isVisible()
    user.click(view.switch["place"])
    return user


def open_map(user, path):
    path.write_text(json.dumps(square_places("北", "南", "湾", "島")), "utf-8")
    user.window.commands["map"].trigger()
    form = user.dialog
    form.open_file(path)
    user.wait_for(lambda: form.pairs)
    return form


def colours_on_map(view):
    """At the middle of each place. The map's are the first points that are on any."""
    image, found = view.breakdown.grab().toImage(), {}
    for x in range(30, image.width() * 2 // 5, 3):
        if (row := view.breakdown.picture.place_at(QPointF(x, 60))) is not None:
            found.setdefault(row, []).append(image.pixelColor(x, 60).name())
    return {row: set(names[3:-3]) for row, names in found.items()}


def test_a_map_is_paired_kept_and_moves_with_today(on_places, tmp_path):
    form, view = open_map(on_places, tmp_path / "map.geojson"), on_places.window.situation.view
    assert [*form.pairs] == ["<b>港"]
    form.pairs["<b>港"].set_value("湾")
    form.accept()
    save_project(on_places.document.project, tmp_path / "a.hayari")
    assert load_project(tmp_path / "a.hayari").maps[0].pairs == {"<b>港": "湾"}
    now = colours_on_map(view)
    assert now[0] == now[1] != now[2]  # two warnings and an advisory
    assert len(now[3]) > 1  # missing is hatched
    on_places.click(view.today.back_button)
    before = colours_on_map(view)
    assert before[0] == now[0] != before[1]
    assert len(before[3]) == 1


def test_a_place_that_is_not_paired_is_named(on_places, tmp_path):
    open_map(on_places, tmp_path / "map.geojson").accept()
    picture = on_places.window.situation.view.breakdown.picture
    assert picture.matched.unmatched(picture.places.names) == ["<b>港"]


def test_populations_give_the_share_of_people_in_one_undo_step(on_places):
    on_places.window.commands["populations"].trigger()
    form, said = on_places.dialog, on_places.window.situation.view.record
    form.text.setPlainText("北\t100\n西\t5")
    form.accept()
    assert "西" in form.problem.text()
    form.text.setPlainText("北\t100\n南\t300\n<b>港\t500\n島\t100")
    form.accept()
    assert "2 of 4 places, with 40% of the people" in said.text()
    on_places.press("Ctrl+Z")
    assert "of the people" not in said.text()


def test_places_follow_a_change_that_leaves_the_watched_place_alone(on_places, tmp_path):
    document, watched = on_places.document, on_places.workspace.watched
    said, path = on_places.window.situation.view.record, write_centres(tmp_path)
    path.write_text(path.read_text("utf-8").replace("南,33", "南,35"), "utf-8")
    document.change_to("", dropped(document.project, path)[0])
    assert "南 35" in said.text()
    for everywhere, count in ((False, 1), (True, 3)):
        level = (Alert(name="Ours", starts=10),)
        edited = with_alerts(document.project, watched.series, level, everywhere=everywhere)
        document.change_to("", edited)
        assert f"“Ours”: {count} of" in said.text()


def test_playing_runs_to_the_latest_week_and_a_click_opens_a_places_curve(on_places):
    view, watched = on_places.window.situation.view, on_places.workspace.watched
    on_places.click(view.today.play_button)
    assert watched.standing.index == 0
    on_places.wait_for(lambda: view.today.play_button.text() == "Play")
    assert watched.standing.is_latest
    view.breakdown.grab()
    top_row, _place = view.breakdown.picture._rows[0]
    on_places.click(view.breakdown, top_row.center().toPoint())
    assert (watched.series.place, watched.view) == ("南", "time")


def test_a_comment_is_kept_even_if_no_report_is_written(on_places):
    on_places.window.commands["report_on_all"].trigger()
    on_places.dialog.comment.setPlainText("手洗いを。")
    on_places.dialog.reject()
    on_places.window.commands["report_on_all"].trigger()
    assert on_places.dialog.comment.toPlainText() == "手洗いを。"
