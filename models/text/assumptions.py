"""A scenario's inputs in words, for pictures and reports."""

from models.catalog import MODELS
from models.declaration import Choice
from models.quantities import quantities
from models.scenario import Scenario
from models.text.i18n import _
from models.text.numbers import plain


def assumptions(scenario: Scenario) -> dict[str, str]:
    """Label → value, for every input that is not another view of one already listed."""
    model = MODELS[scenario.model]
    listed = {_("Model"): _(model.name)}
    for quantity in quantities(model).values():
        value = quantity.read(scenario)
        if quantity.basic or (quantity.field.startswith("initial") and value):
            listed[_(quantity.label)] = f"{plain(value)} {_(quantity.unit)}".strip()
    for choice in model.parameters:
        if isinstance(choice, Choice):
            listed[_(choice.label)] = _(choice.options[str(scenario.parameters[choice.name])])
    return listed
