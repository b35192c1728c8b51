from datetime import date

import pytest

from models.base import dates, numbers
from models.base.errors import InputError


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,000", 1000),
        ("１，０００", 1000),
        ("０．０４", 0.04),
        ("0。5", 0.5),
        ("ー３", -3),
        (" 2e-4 ", 0.0002),
        ("1 234.5", 1234.5),
        ("1.2 million", 1.2e6),
        ("1億2000万", 1.2e8),
        (".5", 0.5),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert numbers.parse_number(text) == value


@pytest.mark.parametrize(
    "text",
    ["", "1,5", "0,040", "1,00", "1.000,5", "nan", "inf", "1e999", "10⁶", "1 2", "2万1億", "--1"],
)
def test_a_doubtful_number_is_refused(text):
    with pytest.raises(InputError):
        numbers.parse_number(text)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (437.71, "437.7"),
        (52310.2, "52,310"),
        (1.2e6, "1.2 million"),
        (999_999.9, "1 million"),
        (0, "0"),
        (1e-9, "< 0.001"),
    ],
)
def test_head_counts(value, text):
    assert numbers.people(value) == text


@pytest.mark.parametrize(
    "text", ["2020-04-07", "2020/4/7", "２０２０年４月７日", "２０２０ー０４ー０７"]
)
def test_dates_as_people_type_them(text):
    assert dates.parse_date(text) == date(2020, 4, 7)


@pytest.mark.parametrize("text", ["4/7/2020", "2020-02-30"])
def test_a_doubtful_date_is_refused(text):
    with pytest.raises(InputError):
        dates.parse_date(text)


def test_a_span_shows_its_last_day():
    assert dates.span(20, 69, date(2020, 3, 18)) == "7 Apr – 25 May, 49 days"


def test_a_rough_share_is_never_none_or_all():
    assert not {numbers.rough_percent(runs / 1000) for runs in range(1001)} & {"0%", "100%"}
