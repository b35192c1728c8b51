import re

import docx
import pytest
from msgspec.structs import replace

from gui.export.description import Bullets, Cells, Description, Paragraph
from gui.export.pdf import to_pdf
from gui.situation.weekly_report import describe_report
from models.base.progress import unwatched
from models.files.examples import load_example
from models.files.project_file import save_project
from models.project.scenario import Project
from models.reports.week_in_review import WeekInReview
from tests.helpers import dated

COMMENT = "<b>=1+1</b> & {0}\n二行目\x0b"


def searchable(pdf):
    """The characters that its fonts say their glyphs are."""
    tables = b"".join(re.findall(rb"(?s)beginbfrange(.*?)endbfrange", pdf)).decode()
    found = set()
    for first, last, names in re.findall(r"<(\w{4})> <(\w{4})> (.*)", tables):
        codes = [int(code, 16) for code in re.findall(r"<(\w{4})>", names)]
        span = 1 if "[" in names else int(last, 16) - int(first, 16) + 1
        found |= {chr(code + n) for code in codes for n in range(span)}
    return found


def test_every_common_kanji_can_be_searched_for(qapp):
    pairs = (bytes((row, cell)) for row in range(0xB0, 0xCF) for cell in range(0xA1, 0xFF))
    kanji = "".join(pair.decode("euc_jp") for pair in pairs) + "・"
    assert not set(kanji) - searchable(to_pdf(Description("", "", [[Paragraph(kanji)]])))


def test_a_scheduled_report_has_real_headings_and_tables_and_the_officers_words(
    qapp, tmp_path, command
):
    comments = {"2025-12-15 Harbour": COMMENT, "2025-12-08 Harbour": "Last week's"}
    project = replace(load_example("made_up_centres"), office="富山県", comments=comments)
    save_project(project, path := tmp_path / "a.hayari")
    words = ("--pdf", tmp_path / "a.pdf", "--docx", tmp_path / "a.docx")
    assert command("report", path, "--place", "Harbour", *words)[0] == 0
    report = docx.Document(tmp_path / "a.docx")
    texts = [paragraph.text for paragraph in report.paragraphs]
    headings = [each.text for each in report.paragraphs if each.style.name == "Heading 1"]
    assert "Harbour" in texts[0]
    assert texts[1].endswith("富山県")
    assert texts[3:5] == ["<b>=1+1</b> & {0}", "二行目"]
    assert "Last week's" not in texts
    assert headings[:3] == ["Comment", "Worth a look", "Each disease"]
    assert headings[3:5] == ["Influenza (made up), by place", "Influenza (made up), by age"]
    assert (len(report.tables[0].rows), len(report.inline_shapes)) == (5, 3)
    assert set("富山県<b>二行目") <= searchable((tmp_path / "a.pdf").read_bytes())


@pytest.mark.parametrize(
    ("words", "cause"),
    [((), "--pdf"), (("--pdf", "-", "--place", "Harbor"), "no place “Harbor”.*Harbour")],
)
def test_a_report_that_cannot_be_written_says_why(tmp_path, command, words, cause):
    save_project(load_example("made_up_centres"), tmp_path / "a.hayari")
    status, printed, message = command("report", tmp_path / "a.hayari", *words)
    assert (status, printed) == (2, b"")
    assert re.search(cause, message)


def test_an_incomplete_week_is_named_though_another_disease_leads(qapp):
    counts = {"Flu": [int(20 * 1.3**n) for n in range(20)], "RSV": [400, 403] * 9 + [403, 12]}
    data = tuple(replace(dated(values, "weekly"), name=name) for name, values in counts.items())
    review = WeekInReview.of(Project(scenarios=(), data=data), None, None, unwatched)
    page = describe_report(review).pages[0]
    flu, caution = next(each.points for each in page if isinstance(each, Bullets))
    assert flu.startswith("Flu (")
    assert caution.startswith("RSV: The last week looks incomplete")
    rows = next(each.rows for each in page if isinstance(each, Cells))
    assert rows[2][:3] == ["RSV\nincomplete?", "12?", "403"]
