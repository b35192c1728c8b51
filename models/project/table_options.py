"""What the user may say about a table. A project keeps it, to read next week's file alike."""

from models.base.i18n import N_
from models.project.stored import Stored

EVERY_ROW = "*"  # as a filter's value: add all of that column's groups together
OWN_SENTINELS = "*"  # for `per`: each disease is divided by the sentinels that report it

KINDS = {
    "daily": N_("New each day"),
    "weekly": N_("New each week"),
    "cumulative": N_("Cumulative total"),
    "prevalence": N_("People currently ill or in care"),
    "line-list": N_("One row for each case"),
}
UNITS = {
    "people": N_("People"),
    "per-sentinel": N_("Per sentinel"),
    "per-100k": N_("Per 100,000"),
    "percent": N_("Per cent"),
    "rate": N_("Another rate"),
}
MEANINGS = {
    "cases": N_("Cases"),
    "admissions": N_("Admissions"),
    "beds": N_("Beds in use"),
    "deaths": N_("Deaths"),
    "removals": N_("Recoveries or discharges"),
}
# The forms in which a table may give one disease.
MEASURES = {"rate": N_("Rates"), "count": N_("Counts"), "total": N_("Running totals")}
# Option → its values → their labels. The other options take free text.
CHOICES = {
    "kind": KINDS,
    "unit": UNITS,
    "meaning": MEANINGS,
    "week_dates": {"start": N_("First day of its week"), "end": N_("Last day of its week")},
    "date_order": {
        "dmy": N_("Day, month, year"),
        "mdy": N_("Month, day, year"),
        "ymd": N_("Year, month, day"),
    },
    "weeks": {"iso": N_("ISO, from Monday"), "mmwr": N_("MMWR, from Sunday")},
    "decimal": {"point": N_("Point (1,234.5)"), "comma": N_("Comma (1.234,5)")},
    "dash": {"zero": N_("Zero"), "missing": N_("Not known")},
    "repeats": {"sum": N_("Add them up"), "last": N_("Keep the last")},
    "separator": {
        "comma": N_("Comma"),
        "tab": N_("Tab"),
        "semicolon": N_("Semicolon"),
        "bar": "|",
        "space": N_("Space"),
    },
}


class TableOptions(Stored, frozen=True, kw_only=True):
    """Whatever is empty is detected. The names are those of the command line's options."""

    encoding: str = ""
    separator: str = ""
    sheet: str = ""
    header_row: str = ""  # counted from 1; "0" says that there is none
    date_column: str = ""
    column: str = ""
    where: tuple[tuple[str, str], ...] = ()  # several values of one column are added up
    kind: str = ""
    unit: str = ""
    meaning: str = ""
    date_order: str = ""
    year: str = ""  # of the earliest date, where the table gives none
    weeks: str = ""
    week_dates: str = ""
    decimal: str = ""
    dash: str = ""
    repeats: str = ""  # what to do with rows that nothing tells apart but their value
    per: str = ""  # a column to divide by, such as the sentinels. `unit` is then the quotient's
