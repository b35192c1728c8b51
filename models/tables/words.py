"""The words by which headings and cells are recognised, in the languages most often met."""

import re
import unicodedata


def clean(cell: str) -> str:
    """Full-width characters as ASCII, and any run of spaces or line breaks as one space."""
    return " ".join(
        unicodedata.normalize("NFKC", cell).replace("\u200b", "").replace("\ufeff", "").split()
    )


def same(one: str, other: str) -> bool:
    return clean(one).replace(" ", "").casefold() == clean(other).replace(" ", "").casefold()


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


DATE = _words(r"date|datum|fecha|日付|年月日|月日|[表告症認定明]日")
YEAR = _words(r"^((iso|mmwr|epi)[ _]?)?(year|yr|jahr|année|año|年|西暦)$")
MONTH = _words(r"^(month|mon|monat|mois|mes|月)$")
DAY = _words(r"^(day|date|tag|jour|día|dia|日)$")
WEEK = _words(r"week|^wk$|woche|^kw$|semaine|semana|^第?週(番号|数)?$|[年告]週")
DAY_NUMBER = _words(r"^(t|time|days?|day[ _]?(no\.?|number)|tag|日|日数|日目|経過日数)$")
MMWR = _words(r"mmwr|epi[ _]?week")
IDENTIFIER = _words(r"(^|[ _.])(no|nr|id|code|index)\.?$|番号|コード|キー|フラグ")
COUNT = _words(
    r"case|count|confirm|positiv|infect|death|value|number|total|fälle|^n$|数|陽性|報告|感染"
)
CASES = _words(r"case|confirm|positiv|infect|erkrank|fälle|陽性|報告|感染")
CUMULATIVE = _words(r"cumul|(^|[ _])cum([ _]|$)|kumul|累計|累積")
NEW = _words(r"new|daily|incidence|neu|日別|単日|新規")
PREVALENT = _words(r"in[ _]bed|active|current|prevalen|in[ _]hospital|入院中|療養|現在")
TOTAL = _words(
    r"^(all|total|totals|sum|world|national|gesamt|総数|総計|合計|小計|計|全国|全体|全県)$"
)
MISSING = _words(r"^([-–—―‐ー−.・…*?x/]*|#?n/?a|n\.a\.|nan|null|none|nd|不明|欠測|未集計|未報告)$")
