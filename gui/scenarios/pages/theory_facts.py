"""The closed-form figures of a scenario, as rows of text."""

import math

import numpy as np
from msgspec.structs import replace

from models.base.i18n import _
from models.base.numbers import people, percent, plain
from models.catalog import model_of
from models.project.scenario import Scenario
from models.theory import thresholds as limits
from models.theory.exact import ExactFigures, exact_figures, pieces, why_not_exact
from models.theory.final_size import final_size
from models.theory.overlays import NEEDS_PLAIN

Rows = list[tuple[str, ...]]


def initial_shares(scenario: Scenario) -> tuple[float, float]:
    """Of the susceptible, and of all the infected."""
    model = model_of(scenario)
    state = model.initial_state(scenario)
    population = scenario.population
    return state[model.susceptible] / population, model.total_infected(state) / population


def threshold_rows(scenario: Scenario) -> Rows:
    """All without measures."""
    if not scenario.is_plain:
        return [(_(NEEDS_PLAIN),)]
    model, found = model_of(scenario), limits.thresholds(scenario)
    if model.exact_solution == "logistic" and (time := limits.si_peak_time(scenario)) is not None:
        return [(_("New infections peak at day"), plain(time, 6))]
    if not limits.has_thresholds(model):
        return [(_("The usual thresholds need Rt to be R₀ times the share susceptible."),)]
    if found is None:
        return [(_("There is no threshold while nobody recovers or nobody can infect."),)]
    symbol = model.parameter(model.contact).symbol
    rows: Rows = [
        (_("Cut in contact needed for Rt < 1"), percent(found.cut_needed)),
        (_("{symbol} at which Rt is 1").format(symbol=symbol), plain(found.critical_contact)),
        (_("Herd-immunity threshold"), percent(found.herd_immunity)),
        (_("Cases fall once the susceptible are under"), people(found.critical_susceptible)),
    ]
    if model.is_one_wave:
        s0, i0 = initial_shares(scenario)
        size = final_size(found.r0, s0, i0) if i0 else 0.0
        past = limits.overshoot(found.r0, s0, s0 + i0 - size)
        rows += [
            (_("Final size: ever infected"), percent(size, 6)),
            (_("Overshoot: infected after Rt falls to 1"), percent(past)),
        ]
        if s0 > 0:
            constant = float(limits.conserved_quantity(found.r0, np.array(s0), np.array(i0)))
            rows.append((_("Conserved: s + infected − ln s ÷ R₀"), plain(constant, 6)))
    if model.equilibrium:
        state = limits.endemic_equilibrium(scenario)
        rows += [
            (
                _("Endemic level: {group}").format(group=_(model.compartment(name).label)),
                people(count),
            )
            for name, count in (state or {}).items()
        ] or [(_("Endemic level"), _("none"))]
    return rows


def exact_rows(scenario: Scenario) -> Rows:
    """For SIR: one column without measures, and one with them if they allow an exact answer."""
    if model_of(scenario).exact_solution != "saito" or not scenario.is_plain:
        return []
    bare = replace(scenario, interventions=())
    columns = {_("No measures"): exact_figures(bare)}
    if model_of(scenario).measures(scenario) and not why_not_exact(scenario):
        columns[_("With them")] = exact_figures(scenario)
    rows: Rows = [
        *zip(
            ("", _("Peak at day"), _("Peak height"), _("Ever infected")),
            *map(_cells, columns.items()),
            strict=True,
        )
    ]
    if orbit := next(pieces(bare)).orbit:
        rows += [
            (_("Saito's b₋"), plain(orbit.b_minus, 6)),
            (_("Saito's b₊"), plain(orbit.b_plus, 6)),
        ]
    return rows


def _cells(column: tuple[str, ExactFigures]) -> tuple[str, ...]:
    heading, figures = column
    time = plain(figures.peak_time, 6) if math.isfinite(figures.peak_time) else _("never")
    return heading, time, plain(figures.peak, 7), plain(figures.final_size, 7)
