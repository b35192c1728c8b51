"""Makes a project's scenarios retrace a series, and brings them up to date with it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np
from msgspec.structs import asdict, replace

from models.adjustable.inputs import inputs
from models.base.dates import date_of
from models.base.errors import InputError, SolveError
from models.base.i18n import _
from models.base.numbers import percent, whole
from models.base.progress import Progress, unwatched
from models.catalog import model_of
from models.catalog.diseases import DISEASES
from models.checking.project_checks import check_project
from models.following.first_guess import Guess, first_guess
from models.following.freshness import digest_of
from models.following.hospitals import can_be_matched, with_hospitals_matched
from models.following.refining import Retracing
from models.following.targets import Targets, targets_of
from models.following.wave_ahead import (
    dips_of,
    end_of_season,
    season_for,
    with_school_holidays,
)
from models.outlook.weekly import PEAK_WEEKS
from models.project.history import History
from models.project.horizon import OUTLOOK_DAYS
from models.project.interventions import Period, is_usual
from models.project.scenario import Burden, FittedSpread, Project, Scenario
from models.project.series import Series
from models.solving.reporting import week_totals
from models.solving.running_on import run_on
from models.solving.single import solve
from models.solving.wave_ends import wave_end
from models.surveillance.standing import outlooks_for

# Shares left susceptible, under which the share reported is raised, and the data are refused.
_COMFORTABLE, _IMPOSSIBLE = 0.2, 0.02
_WIDEST_SURPRISE = 0.35  # a cap on its sd, which has no bound where reports barely respond
# A wave that runs ahead of its outlook comes sooner more than it goes higher, so most of a surprise
# is gone after four weeks. With these, the runs' peaks spread about as real ones did.
_FADING, _LATER_SD = 0.8, 0.02


def follow(project: Project, index: int, progress: Progress = unwatched) -> Project:
    """Every scenario that follows the same series takes this one's assumptions and new past.

    They keep their own measures, on their dates.
    """
    source = project.scenarios[index]
    assert source.history
    retraced = _retraced(source, project, progress)
    scenarios = tuple(
        _with_past_of(retraced, each, source, project)
        if each.history and each.history.series == source.history.series
        else each
        for each in project.scenarios
    )
    followed = replace(project, scenarios=scenarios)
    check_project(followed, earlier=project)
    return followed


def _retraced(scenario: Scenario, project: Project, progress: Progress) -> Scenario:
    old, disease = scenario.history, DISEASES.get(scenario.disease)
    series = project.series_named(old.series) if old else None
    assert old and series
    outlooks, usual_immune = outlooks_for(series), disease.immune if disease else 0.0
    targets = targets_of(outlooks, is_level=old.is_level, is_one_wave=usual_immune > 0)
    # A share that the user has typed is kept. One that was estimated is estimated afresh.
    estimate = usual_immune if old.immune_estimate is None else old.immune_estimate
    is_untouched = math.isclose(_immune_share(scenario), estimate, abs_tol=1e-9)
    frees_immune = usual_immune > 0 and is_untouched
    scenario = _laid_out(scenario, old, series, targets, usual_immune if frees_immune else None)
    if not (old.peak_day or scenario.season):
        scenario = replace(scenario, season=season_for(scenario, outlooks.curve, targets))
    scenario = with_school_holidays(scenario)
    with _refusing_failure():
        guess = first_guess(scenario, targets)
        # The library's share reported is only a start. One that the user has seen is never changed.
        while not old.digest and guess.fewest_susceptible < _COMFORTABLE and scenario.reported < 1:
            scenario = replace(scenario, reported=min(1.0, round(scenario.reported + 0.05, 2)))
            guess = first_guess(scenario, targets)
    _check_possible(scenario, guess)
    with _refusing_failure():
        scenario = Retracing(scenario, targets, guess, frees_immune=frees_immune).best(progress)
    scenario = _with_history(
        scenario,
        dips=dips_of(scenario, outlooks.curve),
        immune_estimate=_immune_share(scenario) if frees_immune else old.immune_estimate,
    )
    hospital = filter(can_be_matched, filter(None, map(project.series_named, old.hospital)))
    return _to_the_end(_assessed(with_hospitals_matched(solve(scenario), [*hospital]), targets))


@contextmanager
def _refusing_failure() -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):
            yield
    except (InputError, OverflowError, np.linalg.LinAlgError) as error:
        reason = _(
            "The model could not be made to follow these data. Look at the population, and at the "
            "latent and infectious periods."
        )
        raise SolveError(reason) from error


def _immune_share(scenario: Scenario) -> float:
    return scenario.people_at_start(model_of(scenario).immune) / scenario.population


def _with_history(scenario: Scenario, **fields: object) -> Scenario:
    assert scenario.history
    return replace(scenario, history=replace(scenario.history, **fields))


def _laid_out(
    scenario: Scenario, old: History, series: Series, targets: Targets, immune_share: float | None
) -> Scenario:
    """On the new days, with no measure. Its season and school holidays keep their dates."""
    immune, season = model_of(scenario).immune, scenario.season
    initial = {name: people for name, people in scenario.initial.items() if name == immune}
    history = replace(
        old,
        weekdays=targets.weekdays,
        first_day=targets.first_day,
        today=targets.today,
        later=1.0,
        surprise=1.0,
        dips=(),
        peak_day=targets.peak_day,
        wave_ends=0,
    )
    laid_out = replace(
        scenario,
        start_date=date_of(-targets.first_day, series.first_date) if series.first_date else None,
        days=targets.today + OUTLOOK_DAYS,
        initial={immune: immune_share * scenario.population} if immune_share else initial,
        ranges={},
        fitted=None,
        history=history,
    )
    shift = _shift(scenario, laid_out)
    return replace(
        _with_history(
            laid_out, holidays_until=old.holidays_until and max(old.holidays_until + shift, 0)
        ),
        season=season and replace(season, peak_day=season.peak_day + shift),
        interventions=tuple(p.shifted(shift) for p in scenario.interventions if is_usual(p)),
    )


def _shift(before: Scenario, after: Scenario) -> int:
    """What to add to a day's number for it to keep its date."""
    assert before.history and after.history
    if before.start_date and after.start_date:
        return (before.start_date - after.start_date).days
    return after.history.first_day - before.history.first_day


def _to_the_end(scenario: Scenario) -> Scenario:
    """Of its season, or else of its wave."""
    assert scenario.history
    if scenario.season:
        end = end_of_season(scenario.season, scenario.history)
    else:
        result = run_on(
            solve(scenario), lambda r: wave_end(r.scenario, r.new_infections) < math.inf
        )
        longer = result.scenario
        end = int(np.minimum(wave_end(longer, result.new_infections), longer.days))
    return replace(
        _with_history(scenario, wave_ends=end),
        days=max(end, scenario.today + 7 * PEAK_WEEKS),
    )


def _check_possible(scenario: Scenario, guess: Guess) -> None:
    if guess.fewest_susceptible >= _IMPOSSIBLE and np.isfinite(guess.logs).all():
        return
    assert scenario.history
    immune = _immune_share(scenario)
    if scenario.history.among:
        reason = _(
            "These data would take more infections than there are people. Look at how many people "
            "one unit of the data stands for ({among}), the share reported ({share}) and the share "
            "immune at the start ({immune})."
        )
    else:
        reason = _(
            "These data would take more infections than there are people. Look at the population "
            "({population}), the share reported ({share}) and the share immune at the start "
            "({immune})."
        )
    words = {"among": whole(scenario.history.among or 0), "population": whole(scenario.population)}
    raise InputError(
        reason.format(share=percent(scenario.reported), immune=percent(immune), **words)
    )


def _assessed(scenario: Scenario, targets: Targets) -> Scenario:
    """With its error, and with as much doubt about transmission as the outlook has."""
    history, days = scenario.history, targets.days.astype(int)
    assert history
    totals, raised = (
        week_totals(
            solve(replace(scenario, history=replace(history, surprise=s))).columns["reports"]
        )[days]
        for s in (1.0, 1.01)
    )
    misses, seen = np.abs(totals[:-4] - targets.reported), targets.reported
    sd = 0.0
    with suppress(ValueError, ZeroDivisionError):  # nothing is left to grow
        response = math.log(float(raised[-1]) / float(totals[-1]))
        sd = targets.outlook_sds[-1] * math.log(1.01) / response
    variance = round(min(abs(sd), _WIDEST_SURPRISE) ** 2, 6)
    fading = _FADING * variance
    miss = round(float(misses.sum() / seen.sum()), 4) if seen.any() else 0.0
    return replace(
        scenario,
        history=replace(history, miss=miss, outlook_sds=targets.outlook_sds),
        fitted=FittedSpread(
            inputs=("surprise", "later"),
            covariance=((variance, -fading), (-fading, _FADING * fading + _LATER_SD**2)),
        ),
    )


def _with_past_of(
    retraced: Scenario, own: Scenario, source: Scenario, project: Project
) -> Scenario:
    assert retraced.history and own.history
    moved = replace(
        retraced,
        name=own.name,
        visible=own.visible,
        interventions=_with_holidays_of(retraced, own),
        burden=_burden_of(retraced, own, source),
    )
    history = replace(retraced.history, later=own.history.later, digest=digest_of(moved, project))
    ranges = {key: span for key, span in own.ranges.items() if key in inputs(moved)}
    return replace(moved, history=history, ranges=ranges)


def _burden_of(retraced: Scenario, own: Scenario, source: Scenario) -> Burden | None:
    """A copy keeps its beds, and whatever else was changed in it alone for the same disease."""
    assert retraced.history
    is_alike = (own.disease, own.ages) == (source.disease, source.ages)
    is_alike &= retraced.history.role == "cases"  # other data are followed through the burden
    if not (own.burden and source.burden and retraced.burden):
        return own.burden if is_alike and own.burden != source.burden else retraced.burden
    mine, theirs = asdict(own.burden), asdict(source.burden)
    kept = [name for name in (mine if is_alike else ["beds"]) if mine[name] != theirs[name]]
    return replace(retraced.burden, **{name: mine[name] for name in kept})


def _with_holidays_of(retraced: Scenario, own: Scenario) -> tuple[Period, ...]:
    """Each period keeps its place in the list, by which ranges and the selection know it."""
    holidays, shift = iter(retraced.interventions), _shift(own, retraced)
    kept = [next(holidays, None) if is_usual(p) else p.shifted(shift) for p in own.interventions]
    return (*filter(None, kept), *holidays)
