"""Every way of writing a date. In these tables, | ends a line."""

from datetime import date, timedelta

import pytest

from tests.models.tables.test_table_files import APRIL, counts, read

SPELLINGS = [
    "2020-04-{:02}",
    "2020/4/{}",
    "202004{:02}",
    "2020-04-{:02}T23:30:00-05:00",
    "2020-04-{:02}+09:00",
    "202004{:02}T0900",
    "2020/4/{} 1:00 PM",
    "2020年4月{}日(火)",
    "２０２０年４月{}日 10時現在",
    "令和2年4月{}日",
    "R2.4.{}",
    "2.4.{}",
    "20/4/{}",
    "{}/04/2020",
    "4/{}/20",
    "Di. {}.04.2020",
    "{}-Apr-20",
    "2020-Apr-{}",
    "Tuesday April {}th 2020",
    "{} avril 2020",
    "{} de abril de 2020",
    "2020-04-{}*",
    '="2020-04-{}"',
]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings(tmp_path, spelling):
    first, second, third = (spelling.format(day) for day in (13, 14, 15))
    reading = read(tmp_path, f"date,cases|{first},3|{second},8|{third},5")
    assert counts(reading) == {"2020-04-13": 3, "2020-04-14": 8, "2020-04-15": 5}


THE_SAME_DAYS = {
    "serials": ("date,cases|43928,3|43929,8|43930,5", {}),
    "newest first": ("date,cases|2020-04-09,5|2020-04-08,8|2020-04-07,3", {}),
    "mixed": ("date,cases|R2.4.7,3|43929,8|9 Apr 2020,5", {}),
    "told day first": ("date,cases|7/4/2020,3|8/4/2020,8|9/4/2020,5", {"date_order": "dmy"}),
    "told month first": ("date,cases|4/7/2020,3|4/8/2020,8|4/9/2020,5", {"date_order": "mdy"}),
    "told the year": ("Datum;Fälle|7.4.;3|8.4.;8|9.4.;5", {"year": "2020"}),
    "year in the title": ("Cases in 2020||date,cases|7 Apr,3|8 Apr,8|9 Apr,5", {}),
    "era in the title": ("令和2年の状況||日付,件数|4月7日,3|4月8日,8|4月9日,5", {}),
    "year on the first row": ("日付,件数|2020年4月7日,3|4月8日,8|4月9日,5", {}),
    "split": ("year,month,day,cases|2020,4,7,3|2020,4,8,8|2020,4,9,5", {}),
    "split, merged": ("年,月,日,件数|令和2年,4月,7日,3|,,8日,8|,,9日,5|合計,,,16", {}),
    "split, month named": ("Year,Month,Day,cases|2020,April,7,3|,,8,8|,,9,5", {}),
    "week's subtotal": ("date,cases|2020-04-07,3|2020-04-08,8|2020-04-09,5|Week 15,16", {}),
    "month's heading": ("日付,件数|2020/4/7,3|2020/4/8,8|2020/4/9,5|2020年4月,16", {}),
    "empty formula": ("date,cases|2020-04-07,3|2020-04-08,8|2020-04-09,5|1899-12-30,0", {}),
}


@pytest.mark.parametrize(("text", "options"), THE_SAME_DAYS.values(), ids=THE_SAME_DAYS)
def test_columns_of_days(tmp_path, text, options):
    assert counts(read(tmp_path, text, **options)) == APRIL


MONDAYS, SUNDAYS = ["2019-12-23", "2019-12-30"], ["2019-12-22", "2019-12-29"]
WEEKS = {
    "ISO": ("week,cases|2019-W52,3|2020-W01,8", {}, MONDAYS),
    "six digits": ("week,cases|201952,3|202001,8", {}, MONDAYS),
    "Japanese": ("年,週,報告数|2019年,第52週,3|2020年,第1週,8", {}, MONDAYS),
    "MMWR": ("MMWR year,MMWR week,cases|2019,52,3|2020,1,8", {}, SUNDAYS),
    "told MMWR": ("year,week,cases|2019,52,3|2020,1,8", {"weeks": "mmwr"}, SUNDAYS),
    "a season": ("week,cases|52,3|1,8", {"year": "2019"}, MONDAYS),
    "first days": ("week starting,cases|2019-12-23,3|2019-12-30,8", {}, MONDAYS),
    "last days": ("week ending,cases|2019-12-28,3|2020-01-04,8", {}, SUNDAYS),
    "ranges": ("期間,件数|2019/12/23～2019/12/29,3|2019/12/30～2020/1/5,8", {}, MONDAYS),
    "numbers": ("week,cases|1,3|2,8", {}, ["1", "2"]),
}


@pytest.mark.parametrize(("text", "options", "starts"), WEEKS.values(), ids=WEEKS)
def test_a_week_goes_by_its_first_day(tmp_path, text, options, starts):
    reading = read(tmp_path, text, **options)
    assert counts(reading) == dict(zip(starts, (3, 8), strict=True))
    assert reading.series.kind == "weekly"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("date,cases|31 Dec,3|1 Jan,8", {"year": "2020"}),
        ("date,cases|1 Jan,8|31 Dec,3", {"year": "2020"}),
        ("date,cases|31 Dec,3|1 Jan 2021,8", {}),
    ],
)
def test_the_year_turns(tmp_path, text, options):
    assert read(tmp_path, text, **options).series.dates == (date(2020, 12, 31), date(2021, 1, 1))


@pytest.mark.parametrize("text", ["day,cases|1,3|2,8|3,5", "3|8|5", "day,1,2,3|cases,3,8,5"])
def test_day_numbers(tmp_path, text):
    assert counts(read(tmp_path, text)) == {"1": 3, "2": 8, "3": 5}


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("date,cases|7/4/2020,3|8/4/2020,8", "date_order"),
        ("date,cases|13/4/2020,3|4/14/2020,8", "date_order"),
        ("date,cases|4月7日,3|4月8日,8", "year"),
        ("2020年度||日付,件数|1月7日,3|1月8日,8", "year"),
        ("Updated 5 January 2021||date,cases|7 Dec,3|8 Dec,8", "year"),
        ("week,cases|51,3|52,8|1,5", "year"),
        ("date,cases|2020-01,3|2020-02,8", "weeks"),
        ("onset,reported,cases|2020-04-07,2020-04-09,3", "date_column"),
    ],
)
def test_doubts_are_asked_about(tmp_path, text, option):
    assert read(tmp_path, text).problem.option == option


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("date,cases|2020-01-01,3|2020-02-01,8|2020-03-01,5", "monthly"),
        ("月,件数|2020年1月,3|2020年2月,8", "monthly"),
        ("day,cases|30,3|31,8|1,5", "days of the month"),
        ("date,cases|2020-11-04,3|2020-12-04,8|13/04/2020,5", "swapped day and month"),
        ("date,cases|7 kwietnia,3|8 kwietnia,8", "7 kwietnia"),
    ],
)
def test_unusable_dates_are_refused_by_cause(tmp_path, text, cause):
    assert cause in str(read(tmp_path, text).problem)


@pytest.mark.parametrize("order", [1, -1])
def test_dates_with_no_year_do_not_come_round_again(tmp_path, order):
    days = [date(2024, 4, 1) + timedelta(day) for day in range(400)]
    rows = [f"{day.month}月{day.day}日,{number % 9}" for number, day in enumerate(days)]
    refused, whole = (
        read(tmp_path, "|".join(["日付,陽性者数", *rows[:count][::order]]), year="2024")
        for count in (400, 365)
    )
    assert "run on for more than one" in refused.problem.reason
    assert whole.series.dates == tuple(days[:365])
