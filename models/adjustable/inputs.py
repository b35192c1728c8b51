"""Every input of a scenario that can be fitted, swept or given a range, by one key each."""

from collections.abc import Mapping
from functools import lru_cache

from models.adjustable.on_the_form import LATER, REPORTED, SURPRISE
from models.adjustable.quantities import Quantity, quantities
from models.base.i18n import _, language
from models.base.numbers import parse_number, parse_percent, percent, plain
from models.catalog import model_of
from models.project.interventions import Period, amount_limits, amount_of, with_amount
from models.project.scenario import Scenario, with_period


def strength_key(index: int) -> str:
    return f"strength.{index}"


def inputs(scenario: Scenario) -> dict[str, Quantity]:
    """The continuous ones. Those in "%" are stored as shares."""
    strengths = (
        _strength(n, period, language()) for n, period in enumerate(scenario.interventions)
    )
    if scenario.history:  # the others would change the past
        return {quantity.key: quantity for quantity in (LATER, SURPRISE, *strengths)}
    own = {
        key: q
        for key, q in quantities(model_of(scenario)).items()
        if not q.whole and key != "population"
    }
    return own | {quantity.key: quantity for quantity in (*strengths, REPORTED)}


def with_inputs(
    scenario: Scenario, values: Mapping[str, float], known: Mapping[str, Quantity] | None = None
) -> Scenario:
    """A period in days moves with R₀ held still, as on the form. Anything else holds β."""
    known = known or inputs(scenario)
    if (
        "R0" in known
        and any(key.endswith("_days") for key in values)
        and not any(known[key].sets_transmission for key in values)
    ):
        values = {**values, "R0": known["R0"].read(scenario)}
    for key in sorted(values, key=lambda key: known[key].sets_transmission):
        scenario = known[key].write(scenario, values[key])
    return scenario


@lru_cache(maxsize=256)
def _strength(index: int, period: Period, _language: str) -> Quantity:
    def write(scenario: Scenario, amount: float) -> Scenario:
        return with_period(scenario, index, with_amount(scenario.interventions[index], amount))

    return Quantity(
        key=strength_key(index),
        label=_("Strength of {number}. {name}").format(number=index + 1, name=period.title),
        unit="%",
        help="",
        usual=(0, 0.9),
        limits=amount_limits(period),
        read=lambda scenario: amount_of(scenario.interventions[index]),
        write=write,
        field=f"interventions[{index}]",
    )


def shown_value(quantity: Quantity, value: float, digits: int = 3) -> str:
    return percent(value, digits) if quantity.unit == "%" else plain(value, digits)


def parse_value(quantity: Quantity, text: str) -> float:
    return parse_percent(text) if quantity.unit == "%" else parse_number(text)


def is_logarithmic(key: str) -> bool:
    """Strengths can be zero or negative. Everything else is fitted, and drawn, by its logarithm."""
    return not key.startswith("strength.")
