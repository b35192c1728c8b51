"""How well a scenario follows its data, and what it rests on, as plain sentences."""

import math
from collections.abc import Iterator

from models.base.i18n import _
from models.base.numbers import percent, roughly, rounded
from models.following.hospitals import illustrative_figures, recent_use
from models.planning.outcomes import outcomes_of
from models.project.history import History
from models.project.horizon import OUTLOOK_DAYS
from models.project.scenario import Project
from models.project.series import Series
from models.reports.situation_findings import unit_in_words
from models.solving.result import Result


def reports_unit(history: History) -> str:
    return unit_in_words(
        history.unit,
        history.role,
        is_daily=not history.per_week,
        is_mean=history.is_level or history.unit == "percent",
    )


def about_reports(result: Result) -> str:
    scenario, found = result.scenario, outcomes_of(result)
    peak, day = found["peak_reports"], int(found["peak_reports_day"])  # the middle of that week
    assert scenario.history
    if day < scenario.today:
        text = _("Reports do not rise above their present {peak} ({unit}).")
    elif day + 3 == scenario.days:
        text = _("Reports are still rising on the last day, at about {peak} ({unit}).")
    else:
        text = _("Reports peak at about {peak} ({unit}), around {day}.")
    return text.format(
        peak=roughly(peak), unit=reports_unit(scenario.history), day=scenario.day_name(day)
    )


def about_following(result: Result, project: Project) -> Iterator[str]:
    scenario, history = result.scenario, result.scenario.history
    if history is None:
        return
    yield _(
        "The model retraces the data to {day}, with a weekly error of {miss}. With no new measure "
        "it keeps to the outlook until {beyond}."
    ).format(
        day=scenario.day_name(history.today - 1),
        miss=percent(history.miss, 2),
        beyond=scenario.day_name(history.today + OUTLOOK_DAYS - 1),
    )
    immune = scenario.people_at_start(result.model.immune) / scenario.population
    if history.is_from_before_peaks:
        yield _("After that it is only a scenario.")
    elif not scenario.horizon.peak_is_ahead:
        yield _(
            "The peak outlook sees no higher wave in twenty weeks, and says nothing of later ones."
        )
    elif math.isclose(immune, history.immune_estimate or -1):
        text = _("It then peaks as the peak outlook says, which puts the immune at {share}.")
        yield text.format(share=percent(immune, 2))
    else:
        yield _("Transmission is then bent, so that it peaks as the peak outlook says.")
    if history.among and history.unit == "people":
        text = _(
            "These are the reports of sentinel clinics, and not everyone's cases. They are taken "
            "to see {among} people, and {share} of infections to be reported. The rate per "
            "sentinel is safer."
        )
        yield text.format(among=rounded(history.among), share=percent(scenario.reported))
    elif history.among:
        text = _(
            "One unit of the data is taken to stand for {among} people, and {share} of infections "
            "to be reported."
        )
        yield text.format(among=rounded(history.among), share=percent(scenario.reported))
    elif history.role == "cases":
        text = _("{share} of infections are taken to be reported.")
        yield text.format(share=percent(scenario.reported))
    yield from about_hospitals(result, project)


def about_hospitals(result: Result, project: Project) -> Iterator[str]:
    scenario, history = result.scenario, result.scenario.history
    if history is None:
        return
    for series in filter(None, map(project.series_named, history.hospital)):
        seen, modelled = recent_use(series, result)
        text = (
            _("“{name}”: lately {seen} in the data, and {modelled} in the model.")
            if modelled
            else _("“{name}” has nothing in these dates to be matched.")
        )
        yield text.format(name=series.name, seen=rounded(seen), modelled=rounded(modelled))
    if scenario.burden and (illustrative := illustrative_figures(scenario)):
        if len(illustrative) > 1:
            yield _("Beds and deaths rest on illustrative shares, not on your hospitals' figures.")
        elif "deaths" in illustrative:
            yield _("Deaths rest on an illustrative share, since no real deaths were matched.")
        else:
            yield _("Beds rest on an illustrative share, since no real beds were matched.")


def about_the_rate(count: Series, rate: Series) -> str:
    text = _("“{count}” holds only what the sentinel clinics saw, so “{rate}” is followed instead.")
    return text.format(count=count.name, rate=rate.name)
