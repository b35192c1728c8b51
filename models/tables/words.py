"""The words by which headings and cells are recognised, in the languages most often met."""

import re
import unicodedata

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff\x1a"))
FOOTNOTE = r" ?(?:[*†‡]+|[※*]\d?|\((?:[※*]|注)\d?\)|\[\w\])"


def clean(cell: str) -> str:
    """Full-width characters as ASCII, and any run of spaces or line breaks as one space."""
    text = " ".join(unicodedata.normalize("NFKC", cell).translate(_INVISIBLE).split())
    # Exports write ="0407" to stop a spreadsheet from converting it.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def same(one: str, other: str) -> bool:
    return clean(one).replace(" ", "").casefold() == clean(other).replace(" ", "").casefold()


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


# "Cases by report date" and 報告日別 head counts.
DATE = _words(r"^(?!.*((?-i:By)|[ _]by[ _]|日別)).*(date|datum|fecha|日付|月日|[表告症認定明]日)")
YEAR = _words(r"^((iso|mmwr|epi)[ _]?)?(year|yr|jahr|année|año|年|西暦)$")
MONTH = _words(r"^(month|mon|monat|mois|mes|月)$")
DAY = _words(r"^(day|date|tag|jour|día|dia|日)$")
WEEK = _words(r"week|^wk$|woche|^kw$|semaine|semana|^第?週(番号|数)?$|[年告]週")
DAY_NUMBER = _words(r"^(t|time|days?|day[ _]?(no\.?|number)|tag|日|日数|日目|経過日数)$")
MMWR = _words(r"mmwr|epi[ _]?week")
WEEK_ENDING = _words(r"week[ _]?end(ing|[ _]?date)|week[ _]end|end[ _]of[ _]week|^w/e$")
IDENTIFIER = _words(r"(^|[ _.])(no|nr|id|code|index)\.?$|^id(?-i:[A-Z_])|番号|コード|キー|フラグ")
NOT_A_COUNT = _words(
    r"^(age([ _]?\(?(in )?years\)?)?|alter|âge|edad|年齢|年代|(epi|iso|mmwr)?[ _]?week)$"
)
COUNT = _words(
    r"case|count(?!r?y|ies)|confirm|positiv|infect|death|value|number|total|fälle|anzahl"
    r"|\bcas(os|i)?\b|^n$|数|陽性|報告|感染"
)
ONLY_A_COUNT = _words(r"^((new|daily)[ _]?)?(cases|count|deaths|value|fälle)$|[者件人告]数$")
CASES = _words(r"case|confirm|positiv|infect|erkrank|fälle|陽性|報告|感染")
MEASURE = _words(r"metric|indicator|measure|variable|^unit$|指標|項目")
CUMULATIVE = _words(r"cumul|(^|[ _])cum([ _]|$|(?-i:[A-Z]))|kumul|累計|累積")
MAYBE_CUMULATIVE = _words(r"total|gesamt|合計|総数")
NEW = _words(  # but neither New York nor pneumonia
    r"(?<![a-z])(new(?! (?-i:[A-Z]))|neu)|new (case|conf|pos|inf|death)"
    r"|daily|incidence|日別|単日|新規"
)
PREVALENT = _words(r"in[ _]bed|active|current|prevalen|in[ _]hospital|入院中|療養|現在")
TOTAL = _words(
    r"^(all([ _].+)?|(grand |sub)?totals?|sum|overall|both( sexes)?|world|national|(ins)?gesamt"
    r"|総数|(総|合|小|男女)?計|全(国|体|県|年齢|年代))$"
)
MISSING = _words(r"^([-–—―‐ー−.・…*?x/]*|#?n/?a|n\.a\.|nan|null|none|nd|不明|欠測|未集計|未報告)$")
