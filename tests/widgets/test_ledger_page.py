import pytest

from caching_kit import proofs
from caching_kit_widgets import ledger


@pytest.fixture
def explorer():
    return ledger.explorer()


def labels(explorer, **values):
    return explorer.set(**values).shown.table["label"]


def test_a_search_finds_words_names_and_greek_letters(explorer):
    assert "Fig. 10" in labels(explorer, search="OUTAG")
    assert labels(explorer, search="theorem 1")[:2] == ["Theorem 1", "Theorem 1"]
    assert "Theorem 11, τ = 1" not in labels(explorer, search="theorem 1")[:3]
    assert len(labels(explorer, search="zipf")) > 10
    assert labels(explorer, search="τ zeta") == labels(explorer, search="tau ζ") != []
    assert labels(explorer, search="divisor", grade="error", paper="edge")[-1] == "Eq. (16)"


def test_a_search_without_a_match_says_so_and_is_never_shown(explorer):
    assert labels(explorer, search="<img src=x> $(") == []
    assert "No claim matches" in explorer.picture.reading and "<img" not in explorer.note.value


def test_a_new_filter_starts_from_the_first_page(explorer):
    assert explorer.set(page=5).set(paper="grid").values["page"] == 1


def test_every_mark_opens_its_own_claim_whatever_the_filters(explorer):
    for claim, (x, y) in ledger._places().items():
        explorer.set(paper="edge", status="corrected")
        assert labels(explorer, **ledger._open_mark(0, x + 0.3, y - 0.3)) == [claim.label]
    assert ledger._open_mark(0, -2, 0) == {}


def test_the_key_findings_are_few_and_name_their_claims():
    text = ledger.key_findings().children[0].value
    assert 3 <= text.count("<li>") <= 5 < len(proofs.findings())
    assert "Theorem 1; Lemma 1" in text
