"""What is known of Japan's sentinel clinics, which report for the country's weekly bulletins."""

import re
import unicodedata
from datetime import date

from models.catalog.closures import NEW_YEAR_ALONE, NO_HOLIDAYS, country_of
from models.project.series import Series

# In week 15 of 2025 the sentinels were chosen afresh. By the counts and rates in JIHS's bulletins,
# influenza's fell from about 4,930 to 3,850, and the paediatric ones from 3,130 to 2,350.
SENTINELS_CHANGED = date(2025, 4, 7)

COUNT_HEADING, RATE_HEADING = "報告", "定当"  # as the bulletins have them

# Before that about 4,930 sentinels served 126 million people.
PEOPLE_FOR_EACH_SENTINEL = 25_500

# Which clinics report which diseases, by Japan's rules for its surveillance (感染症発生動向調査事業
# 実施要綱): the first pattern that a disease's name has, and then one for its sentinels' heading.
REPORTED_BY = (
    ("入院|髄膜炎|マイコプラズマ|クラミジア肺炎|ロタ", "基幹"),
    ("結膜炎", "眼科"),
    ("インフルエンザ|COVID|新型コロナ|急性呼吸器", "インフルエンザ|COVID|急性呼吸器|ARI"),
    ("", "小児科"),
)

# The diseases of the sentinel bulletin, each with what a table may call it.
_NAMES = {
    "influenza": r"インフルエンザ|influenza|\bflu\b",
    "pool fever": "咽頭結膜熱|pharyngoconjunctival|pool fever",
    "strep throat": "溶血性レンサ球菌咽頭炎|溶連菌|streptococcal pharyngitis|strep throat",
    "gastroenteritis": "感染性胃腸炎|gastroenteritis",
    "chickenpox": "水痘|varicella|chickenpox",
    "hand, foot and mouth": "手足口病|hand[, -]+foot",
    "erythema infectiosum": "伝染性紅斑|erythema infectiosum",
    "herpangina": "ヘルパンギーナ|herpangina",
    "mumps": "流行性耳下腺炎|mumps",
    "haemorrhagic conjunctivitis": "急性出血性結膜炎|ha?emorrhagic conjunctivitis",
    "keratoconjunctivitis": "流行性角結膜炎|keratoconjunctivitis",
    "rsv": "rsウイルス",
    "roseola": "突発性発(しん|疹)",
    "mycoplasma": "マイコプラズマ",
}
DISEASE_WORDS = re.compile(
    "|".join((*_NAMES.values(), "[症炎病熱痘咳疹)]$|covid|measles")), re.IGNORECASE
)
# Whole names of other diseases, never a part that a place's name could have too.
_LOOKALIKES = re.compile(
    "(鳥|パラ)インフルエンザ|インフルエンザ(菌|脳症)|ロタウイルス|劇症型|入院"
    r"|\b(avian|bird|para|ha?emophilus)[ -]?(in)?flu|rotavirus"
)
_EXCEPTING = re.compile(r"\([^()]*(除く|excl|except)[^()]*\)")


def sentinel_disease(series: Series) -> str:
    """Which of them its name gives, whatever its place is called. Empty if none."""
    name = unicodedata.normalize("NFKC", series.subject).lower().replace("_", " ")
    if _LOOKALIKES.search(name := _EXCEPTING.sub("", name)):
        return ""
    return next((disease for disease, names in _NAMES.items() if re.search(names, name)), "")


def is_from_japans_sentinels(series: Series) -> bool:
    """As a rate, or as their count of reports."""
    if series.kind != "weekly" or series.role != "cases":
        return False
    if series.unit == "per-sentinel":
        return country_of(series) in ("JP", NEW_YEAR_ALONE, NO_HOLIDAYS)
    is_named = sentinel_disease(series) or "定点" in series.subject
    return series.unit == "people" and country_of(series) == "JP" and bool(is_named)


def is_count_of_sentinels(series: Series) -> bool:
    """It holds only what a few clinics saw, and must not pass for everyone's cases."""
    is_reports = any(word in series.subject for word in (COUNT_HEADING, "定点"))
    return series.unit == "people" and is_reports and is_from_japans_sentinels(series)
