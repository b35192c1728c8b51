"""Which numbers a scenario's form has. One that follows data has estimates in place of several."""

from dataclasses import replace as with_fields
from functools import lru_cache

from msgspec.structs import replace

from models.adjustable.quantities import Quantity, immune_share, quantities
from models.base.errors import InputError
from models.base.i18n import N_, _
from models.catalog import model_of
from models.catalog.diseases import DISEASES
from models.declaring.declaration import Model
from models.project.ages import times
from models.project.scenario import Scenario, Season


def form_quantities(scenario: Scenario) -> dict[str, Quantity]:
    """In order. It is the very same dictionary for as long as the form can stay."""
    model, history = model_of(scenario), scenario.history
    if history is None:
        return _unfollowed(model)
    is_seasonal = scenario.disease in DISEASES and DISEASES[scenario.disease].swing > 0
    return _followed(model, bool(history.among), history.role == "cases", is_seasonal)


@lru_cache(maxsize=128)
def _unfollowed(model: Model) -> dict[str, Quantity]:
    *first, days = quantities(model).values()
    season = (_AMPLITUDE, _PEAK_DAY) if model.engine == "ode" else ()
    return {quantity.key: quantity for quantity in (*first, *_immune(model), days, *season)}


@lru_cache(maxsize=128)
def _followed(
    model: Model, is_rate: bool, is_cases: bool, is_seasonal: bool
) -> dict[str, Quantity]:
    own = quantities(model)
    folded = [
        quantity
        for quantity in own.values()
        if quantity.basic
        and quantity.field.startswith("parameters")
        and not quantity.sets_transmission
    ]
    every = (
        LATER,
        with_fields(_AMPLITUDE, basic=is_seasonal),
        with_fields(own["population"], write=_with_population),
        *[_AMONG] * is_rate,
        *[REPORTED] * is_cases,
        *_immune(model),
        *(
            with_fields(q, basic=False)
            for q in (_PEAK_AHEAD, *folded, *[_DELAY] * is_cases, _DAYS_AHEAD)
        ),
    )
    return {quantity.key: quantity for quantity in every}


def _immune(model: Model) -> list[Quantity]:
    name = model.immune
    return [immune_share(name)] if name and model.compartment(name).initial_label else []


def _with_population(scenario: Scenario, population: float) -> Scenario:
    factor = population / scenario.population
    initial = {name: times(people, factor) for name, people in scenario.initial.items()}
    return replace(scenario, population=population, initial=initial)


def _of_history(
    key: str, label: str, unit: str, help_text: str, usual: tuple[float, float]
) -> Quantity:
    return Quantity(
        key=key,
        label=label,
        unit=unit,
        help=help_text,
        usual=usual,
        limits=(0.01, 100) if unit == "%" else (0, 1e10),
        read=lambda scenario: getattr(scenario.history, key) or 0,
        write=lambda scenario, value: replace(
            scenario, history=scenario.history and replace(scenario.history, **{key: value})
        ),
        field=f"history.{key}",
    )


def _with_peak_day(scenario: Scenario, day: float) -> Scenario:
    if scenario.season is None:
        raise InputError(_("Give the seasonal swing first."))
    return replace(scenario, season=replace(scenario.season, peak_day=day))


def _with_amplitude(scenario: Scenario, amplitude: float) -> Scenario:
    start = scenario.start_date
    mid_january = (15 - start.timetuple().tm_yday) % 365 if start else 0
    season = scenario.season or Season(amplitude=0, peak_day=mid_january)
    return replace(scenario, season=replace(season, amplitude=amplitude) if amplitude else None)


REPORTED = Quantity(
    key="reported",
    label=N_("Share of infections reported"),
    unit="%",
    help=N_(
        "It scales infections, and any beds and deaths that no real figures have set. Where data "
        "are followed, it leaves the reports with no new measure as they are."
    ),
    usual=(0.02, 1),
    limits=(1e-6, 1),
    read=lambda scenario: scenario.reported,
    write=lambda scenario, share: replace(scenario, reported=share),
    field="reported",
)
LATER = _of_history(
    "later",
    N_("Transmission after four weeks"),
    "%",
    N_("At 100%, a run with no new measure peaks where the peak outlook says."),
    (0.5, 1.5),
)
SURPRISE = _of_history("surprise", N_("Transmission from today"), "%", "", (0.7, 1.3))
_AMONG = _of_history(
    "among",
    N_("People that one unit of the data stands for"),
    N_("people"),
    N_(
        "For reports per sentinel, the people whose visits one clinic sees. It turns the rate into "
        "infections, so beds and deaths depend on it."
    ),
    (500, 200_000),
)
_DELAY = _of_history(
    "delay",
    N_("From infection to report"),
    N_("days"),
    N_("The incubation period, and the time to be seen and counted."),
    (1, 30),
)
_DAYS_AHEAD = Quantity(
    key="days",
    label=N_("Days ahead"),
    unit=N_("days"),
    help=N_("A longer run never changes the earlier days."),
    usual=(28, 730),
    read=lambda scenario: scenario.days - scenario.today,
    write=lambda scenario, value: replace(scenario, days=scenario.today + int(value)),
    field="days",
    whole=True,
)
_AMPLITUDE = Quantity(
    key="season",
    label=N_("Seasonal swing"),
    unit="%",
    help=N_("How far transmission rises above its mean each year, and falls below it."),
    usual=(0.01, 0.6),
    read=lambda scenario: scenario.season.amplitude if scenario.season else 0,
    write=_with_amplitude,
    field="season",
    basic=False,
)
_PEAK_DAY = Quantity(
    key="peak_day",
    label=N_("The season peaks on day"),
    unit="",
    help=N_("Counted from day 0. It comes round every year."),
    usual=(1, 365),
    read=lambda scenario: scenario.season.peak_day if scenario.season else 0,
    write=_with_peak_day,
    field="season",
    whole=True,
    basic=False,
)
_PEAK_AHEAD = with_fields(
    _PEAK_DAY,
    label=N_("Transmission is highest in"),
    unit=N_("days"),
    help=N_("Counted from today. It comes round every year."),
    read=lambda scenario: (
        (scenario.season.peak_day - scenario.today) % 365 if scenario.season else 0
    ),
    write=lambda scenario, days: _with_peak_day(scenario, scenario.today + days),
)
