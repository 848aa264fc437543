"""`caching-kit sheet`."""

import html
import re
from random import Random

import pytest

from caching_kit.app.cli import main
from caching_kit_exercises import Challenge, Choice, Number, catalogue, sheets

LESSONS = catalogue.lessons()


def written(folder, *flags):
    assert main(["sheet", str(folder), *flags]) == 0
    return {path.name: path.read_text(encoding="utf-8") for path in sorted(folder.iterdir())}


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.name)
def test_a_lesson_has_three_problems_that_vary_and_a_class_gets_no_two_copies_alike(lesson):
    copies = [sheet[0][1] for sheet in sheets.deal([lesson.number], seed=1, copies=30)]
    assert not any(isinstance(question, Challenge) for question in copies[0])
    assert len(copies[0]) == sum(not isinstance(r(Random(0)), Challenge) for r in lesson.recipes)
    prompts = [tuple(question.prompt for question in copy) for copy in copies]
    assert sum(len(set(versions)) > 1 for versions in zip(*prompts, strict=True)) >= 3
    assert len(set(prompts)) == 30


def test_a_seed_fixes_the_sheets_and_more_copies_keep_the_first(tmp_path):
    flags = ["--lessons", "1,6", "--copies", "3", "--seed"]
    first, again, other = (written(tmp_path / f, *flags, s) for f, s in ["a7", "b7", "c8"])
    assert list(first) == ["all-sheets.html", "key.html", *(f"sheet-{n}.html" for n in "123")]
    assert first == again and first["sheet-1.html"] != other["sheet-1.html"]
    alone = written(tmp_path / "d", "--lessons=1,6", "--seed=7")
    assert alone["sheet-1.html"] == first["sheet-1.html"]


def test_the_key_answers_each_copy_and_the_sheets_give_nothing_away(tmp_path):
    every = f"1-{len(LESSONS)}"
    files = written(tmp_path, "--lessons", every, "--seed=5", "--copies=2")
    dealt = sheets.deal(range(1, len(LESSONS) + 1), seed=5, copies=2)
    for sheet, key in zip(dealt, files["key.html"].split("<section>")[1:], strict=True):
        questions = [question for _, some in sheet for question in some]
        answers = re.findall(r"<b>Answer:</b> (.*?)</p>", key)
        for question, answer in zip(questions, answers, strict=True):
            if isinstance(question, Choice):
                numeral, text = re.fullmatch(r"\((\w+)\) (.*)", html.unescape(answer)).groups()
                option = question.options[["i", "ii", "iii", "iv", "v"].index(numeral)]
                assert option.right and option.text == text
            elif isinstance(question, Number):
                assert question.mark(html.unescape(answer)).kind == "right", answer
    for name, page in files.items():
        body = page.partition("<body>")[2]
        assert "<svg" in body and not re.search(r"\$|ck-error|You can type", body)
        assert ("seed" in body) == ("<b>Answer:</b>" in body) == (name == "key.html")


@pytest.mark.parametrize(
    ("flag", "cause"), [("--lessons=99", "no lesson 99"), ("--copies=501", "from 1 to 500")]
)
def test_bad_numbers_are_named_and_nothing_is_written(tmp_path, capsys, flag, cause):
    assert main(["sheet", str(tmp_path / "new"), "--lessons=1", "--seed=1", flag]) == 2
    assert cause in capsys.readouterr().err and not (tmp_path / "new").exists()


@pytest.mark.parametrize("lessons", ["", "a", "8-5", "1,,2", "1;2"])
def test_a_bad_list_of_lessons_is_refused(tmp_path, capsys, lessons):
    with pytest.raises(SystemExit):
        main(["sheet", str(tmp_path), f"--lessons={lessons}", "--seed=1"])
    assert "such as 1,6" in capsys.readouterr().err


def test_an_earlier_key_is_never_overwritten(tmp_path, capsys):
    before = written(tmp_path, "--lessons=1", "--seed=1")
    assert main(["sheet", str(tmp_path), "--lessons=2", "--seed=2"]) == 2
    assert "key.html" in capsys.readouterr().err
    assert (tmp_path / "key.html").read_text(encoding="utf-8") == before["key.html"]
