"""The key figures of a scenario that follows data. Each is of its whole wave."""

from collections.abc import Mapping

from gui.plots.figures import Figure
from models.base.arrays import Array
from models.base.dates import date_of, short_date
from models.base.i18n import _
from models.base.numbers import percent, plain, roughly, rounded
from models.planning.comparison import INFECTIONS, PEAK, Compared
from models.reports import comparison_findings as say


def followed_figures(row: Compared, quantiles: Mapping[str, Array]) -> list[Figure]:
    """`quantiles` are of its outcomes, and empty until they are current."""
    peak, total = _peak(row, quantiles.get("peak_reports")), _infections(row)
    if INFECTIONS not in row.changes:
        rt = row.result.rt
        today = [] if rt is None else [plain(float(rt[row.scenario.today]), 2)]
        return [peak, *(Figure(_("Rt today"), text, _("as estimated")) for text in today), total]
    if row.is_lifting:
        of_peak, of_infections = _("The peak, once lifted"), _("Infections, once lifted")
    else:
        of_peak, of_infections = _("Change in the peak"), _("Change in infections")
    infections = _change(of_infections, row, INFECTIONS)
    if say.has_no_peak_to_change(row):
        return [peak, infections, total]
    return [peak, _change(of_peak, row, PEAK, say.delay_in_brief(row)), infections]


def _peak(row: Compared, quantiles: Array | None) -> Figure:
    scenario, day = row.scenario, int(row.figures["peak_reports_day"])
    if is_open := bool(row.figures["unfinished"]):
        details = [_("the wave is not over")]
    elif day < scenario.today:
        details = [_("no higher than now")]
    else:
        start = scenario.start_date
        when = short_date(date_of(day, start)) if start else scenario.day_name(day)
        details = [_("around {day}").format(day=when)]
    if quantiles is not None and roughly(quantiles[0]) != roughly(quantiles[-1]):
        ends = {"low": roughly(quantiles[0]), "high": roughly(quantiles[-1])}
        details.append(_("90%: {low} to {high}").format(**ends))
    value = "≥ " * is_open + roughly(row.figures["peak_reports"])
    return Figure(_("Peak of reports"), value, " · ".join(details), is_open)


def _infections(row: Compared) -> Figure:
    total, scenario = row.figures["infections"], row.scenario
    share = percent(total / scenario.population, scenario.digits)
    return Figure(
        _("Infections from today"),
        "≥ " * bool(row.figures["goes_on"]) + rounded(total, scenario.digits),
        _("{share} of the population").format(share=share),
    )


def _change(caption: str, row: Compared, change: str, remark: str = "") -> Figure:
    """Where its sign is in doubt, the range is the figure."""
    value = say.signed(row.changes[change])
    if row.direction(change) is None:
        value, detail = say.range_in_words(row, change), _("could go either way")
    elif change in row.ranges and row.range_of(change) == (0, 0):
        detail = ""
    elif change in row.ranges:
        detail = _("90%: {range}").format(range=say.range_in_words(row, change))
    else:
        detail = _("in the central run")
    return Figure(caption, value, " · ".join(filter(None, (remark, detail))))
