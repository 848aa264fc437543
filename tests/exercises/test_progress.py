"""`caching-kit progress`, on synthetic records that real cards make."""

import csv
import json
from pathlib import Path

import pytest

from caching_kit.app.cli import main
from caching_kit_exercises import lesson01
from caching_kit_widgets import Exercise

KEY = "exercise-collect-all"


def state(*moves):
    """A card's state after some mistakes, by their places, and "right" or "new"."""
    card = Exercise(lesson01.collect_all)
    for move in moves:
        if move == "new":
            card.redraw()
            continue
        question = card.question
        card.answer.value = str(
            question.answer if move == "right" else question.mistakes[move].answer
        )
        card.check()  # a second time, as when Enter is followed by Check
    return card.state()


def hand_in(path, cards, **more):
    lessons = {"01-why-coding": {"version": 1, "cards": cards}}
    content = {"format": "caching-kit progress", "version": 1, "lessons": lessons} | more
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(json.dumps(content))
    return str(path)


def rows(name):
    with open(name, newline="", encoding="utf-8-sig") as file:
        return list(csv.reader(file))[1:]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_wrong_answer_counts_once_and_survives_a_reload():
    made = state(0, 1, 0, "new", 0)
    assert made["tries"] == 4 and [mistake for _, mistake in made["slips"]] == [0, 1, 0]
    card = Exercise(lesson01.collect_all)
    card.restore(json.loads(json.dumps(made)))
    assert card.state() == made


def test_the_report_counts_learners_and_not_tries(capsys):
    files = [
        hand_in("a.json", {KEY: state(1, "new", 1, "right")}),
        hand_in("b.json", {KEY: state("new", 1, 0)}),
        hand_in("c.json", {}),
    ]
    assert main(["progress", *files]) == 0
    printed = capsys.readouterr().out
    assert "self-reported" in printed and "a       ..+" in printed and "b       ..x" in printed
    assert [row[:4] + row[6:7] for row in rows("progress.csv")] == [
        ["a", "a.json", "1", "0", "solved"],
        ["b", "b.json", "0", "1", "stuck"],
        ["c", "c.json", "0", "0", ""],
    ]
    named = [row for row in rows("progress-mistakes.csv") if row[3]]
    assert [row[1:3] + row[4:] for row in named] == [["1", "1", "2"], ["1", "1", "1"]]
    assert named[0][3] in printed


def test_names_stay_text_and_namesakes_stay_apart(capsys):
    names = ['=HYPERLINK("x")', "Zoë\x1b[2J\n\ud800", "@SUM(A1)"]
    files = [hand_in(f"{n}.json", {}, name=name) for n, name in enumerate(names)]
    files += [hand_in(f"{folder}/caching-kit-progress.json", {}) for folder in "xy"]
    assert main(["progress", *files]) == 0
    assert "\x1b" not in capsys.readouterr().out
    shown = [row[0] for row in rows("progress.csv")]
    assert {'\'=HYPERLINK("x")', "'@SUM(A1)", "Zoë [2J"} < set(shown) and len(set(shown)) == 5


def test_bad_files_are_named_and_skipped(capsys):
    junk = {"empty": b"", "binary": b"\xff\x00\xfe", "list": b"[]", "deep": b"[" * 10**5}
    for name, content in junk.items():
        Path(name).write_bytes(content)
    bad = [*junk, "absent", ".", hand_in("newer", {}, version=2), hand_in("cards", [])]
    bad += [hand_in("lessons", {}, lessons=3), hand_in("huge", {}, name="x" * 4_000_000)]
    slips = [[0, 99], [0, -1], "x", [1.5, 0], [10**30, 0]]
    odd = hand_in("odd.json", {KEY: {"slips": slips, "done": "yes"}, "exercise-useless-cache": 3})
    assert main(["progress", *bad, odd]) == 0
    said = capsys.readouterr().err
    assert [name for name in bad if f"Skipped {name}: " not in said] == []
    assert "newer edition" in said and [row[:4] for row in rows("progress.csv")] == [
        ["odd", "odd.json", "0", "1"]
    ]
    assert main(["progress", *bad]) == 2 and len(rows("progress.csv")) == 1


def test_only_an_earlier_report_is_overwritten(capsys):
    file = hand_in("a.json", {})
    assert main(["progress", file]) == main(["progress", file]) == 0
    Path("marks.csv").write_text("my work")
    assert main(["progress", file, "--csv", "marks.csv"]) == 2
    assert "marks.csv" in capsys.readouterr().err and Path("marks.csv").read_text() == "my work"
