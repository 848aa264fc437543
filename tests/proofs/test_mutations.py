"""One wrong change to a derivation, a statement or a library formula must fail its claim."""

import pytest
from support.mutation import changed, proofs_with

from caching_kit.proofs import ledger

# For each file, (the claim that must fail, the true text, the false text).
pytestmark = pytest.mark.slow
CHANGES = {
    "proofs/plane/comparison.py": [
        ("Eq. (4)", "(exp(2 * rate) - 1)", "(exp(2 * rate) + 1)"),
        ("Theorem 1", "(q**i - 1) / (q**k - 1), i / k", "q**i / q**k, i / k"),
        ("Theorem 1", "zero, parts, size = q**-k, 2, 2", "zero, parts, size = q**-k, 2, 3"),
        ("Theorem 2", "1 - (1 - 1 / q) ** k", "1 - (1 - 1 / q) ** (k + 1)"),
    ],
    "proofs/plane/costs.py": [
        ("Eq. (10)", "(j, 0, n - 1)", "(j, 0, n)"),
        ("Eq. (11)", "upper(n, lam * pi * delta**2)", "upper(n, lam * delta**2)"),
        ("Theorem 3", "- (b - 1) * d**b", "+ (b - 1) * d**b"),
        (
            "Theorem 3",
            "absent = exp(-(lam * pi * delta**2 / k))",
            "absent = exp(-(lam * delta**2))",
        ),
        ("Eq. (12)", "d**s * upper(k, d)", "d**s * lower(k, d)"),
        ("Corollary 1", "gamma(k + 1 + a / 2)", "gamma(k + a / 2)"),
    ],
    "proofs/plane/gain.py": [
        ("Eq. (15)", "k ** (1 + a / 2) * beta", "k ** (a / 2) * beta"),
        ("Theorem 4", "Fact(1 + b * t, (1 + t) ** b", "Fact(1 + 2 * b * t, (1 + t) ** b"),
        ("Theorem 4", "Fact(_gain(k), _gain(k + 1),", "Fact(_gain(k + 1), _gain(k),"),
        ("Eq. (16)", "(1 + a / 2) * gamma(1 + a / 2)", "gamma(1 + a / 2)"),
        ("Eq. (17)", "least, most = 1,", "least, most = 1.1,"),
        ("Eq. (18)", "b / k + _psi(k)", "b / k - _psi(k)"),
        ("Eq. (19)", "area <= b / k", "area >= b / k"),
        ("Section III, gains 1.3, 2 and 3.3", "15 * sqrt(pi) / 8", "15 * sqrt(pi) / 4"),
        ("Section III, gains 1.3, 2 and 3.3", "[1.3, 2, 3.3]", "[1.3, 2, 3.1]"),
    ],
    "proofs/plane/misses.py": [
        ("Theorem 5", "exp(-(mu / k))) ** k", "exp(-mu)) ** k"),
        ("After Theorem 5, uncoded", "exp(-(mu / 2))", "exp(-mu)"),
        ("After Theorem 5, coded", "estimate = 1 - exp(-mu)", "estimate = 1 + exp(-mu)"),
    ],
    "proofs/plane/evaluation.py": [
        ("Section IV, density", "= PLANE.stations, ", "= 26, "),
        ("Fig. 4", "PLANE.field_size, ", "16, "),
        ("Section IV, 5 parts", "printed, most = 5, 4", "printed, most = 4, 3"),
        ("Section IV, 17 parts", "most = 17", "most = 71"),
    ],
    "proofs/plane/lemmas.py": [
        ("Lemma 2", "(upper(k + c + 1, x) - end)", "(upper(k + c + 1, x) + end)"),
        ("Eq. (30)", "(k - 1) * z**c", "k * z**c"),
        ("Lemma 3", "gamma, gamma(k + c + 1)", "gamma, gamma(k + c)"),
        ("Lemma 3", "top = upper(k + c + 1, x) -", "top = upper(k + c + 1, x) +"),
        ("Lemma 3", "top = lower(k + c + 1, x) +", "top = lower(k + c + 1, x) -"),
        ("Lemma 4", "beta ** (a / 2)", "beta**a"),
    ],
    "proofs/plane/appendix.py": [("Appendix B, max", "Min(delta**a,", "Max(delta**a,")],
    "plane/_cost.py": [
        ("Eq. (16)", "gamma(2 + a / 2)", "gamma(1 + a / 2)"),
        ("Theorem 3", "- (b - 1) / b", "+ (b - 1) / b"),
    ],
    "proofs/edge/schemes.py": [("Example 1", "Rational(3, 2)", "Rational(2, 3)")],
    "proofs/edge/symbols.py": [
        ("Eq. (1)", "onto(bins, balls) / N**balls", "onto(balls, bins) / N**balls"),
        ("Eq. (2)", "binomial(N - black, only_white)", "binomial(N, only_white)"),
    ],
    "proofs/edge/occupancy.py": [
        ("Eqs (3) and (5), Section III", "binomial(N - j, k_W)", "binomial(N, k_W)"),
        ("Eqs (3) and (5), Section III", "_equation_3(DIVISOR)", "_equation_3(PRINTED_DIVISOR)"),
    ],
    "proofs/edge/normal.py": [
        ("Eq. (4), the mean", "(1 - 1 / N) ** d", "(1 - 1 / N) ** (d - 1)"),
        ("Eq. (4), the mean", "(N - mean(d)) / N", "(N - mean(d)) / (N + 1)"),
        ("Example 3", "0.165, 0.168", "0.156, 0.168"),
    ],
    "proofs/edge/sums.py": [
        ("Eq. (4), Section III", "- d * exp(", "+ d * exp("),
        ("Eqs (7) and (9)", "Max(N - 2 * M, 0)", "(N - 2 * M)"),
        ("Eq. (14)", "(k_B, z + 1, y)", "(k_B, z, y)"),
        ("Eq. (15)", "saved = Min(M, N - M)", "saved = M"),
        ("Eqs (6) and (10)", "binomial(N, j), binomial(N, b)", "binomial(N, b), binomial(N, b)"),
    ],
    "proofs/edge/counts.py": [
        ("Table I", "Min(new, N - Min(old, N))", "Min(new, N)"),
        ("Example 4", '"k_B": 2', '"k_B": 3'),
    ],
    "proofs/edge/outage.py": [("Section V, ECC outage", "- Z * Min", "+ Z * Min")],
    "proofs/edge/figures.py": [
        ("Fig. 7, more than 10%", "cache = 0.1,", "cache = 0.2,"),
        ("Fig. 9, the quoted outages", "fewer, wider = 35", "fewer, wider = 53"),
    ],
    "edge/_load.py": [
        ("Eq. (15)", "np.minimum(cache, files - cache)", "np.maximum(cache, files - cache)"),
        ("Eqs (7) and (9)", "files - 2 * cache", "files - 3 * cache"),
    ],
    "proofs/grid/problems.py": [
        ("Eq. (1)", "K * N >= M", "K * N > M"),
        ("Problem 3", "(4 * copies)", "(8 * copies)"),
        ("Section IV, the constant", "sqrt(2) / 3", "sqrt(2) / 6"),
        ("Section IV, the constant", '"n", 1 + rings', '"n", 2 + rings'),
        ("Section IV, the four problems", 'costs["CD"] = grid.LINK_CONSTANT *', 'costs["CD"] ='),
        ("Section IV, the worst link", "(N - copies)", "(N + copies)"),
    ],
    "proofs/grid/optimum.py": [
        ("Eq. (2)", "room * p**TWO_THIRDS", "room * sqrt(p)"),
        ("Eq. (2)", "1 / sqrt(d) - 1", "1 / d - 1"),
    ],
    "proofs/grid/sums.py": [
        ("Eq. (4), τ ≠ 1", "closed(m + 1, n + 1), _total()", "closed(m + 1, n), _total()"),
        ("Eq. (4), τ = 1", "1 + log(n / (m + 1))", "1 + log(n * (m + 1))"),
    ],
    "proofs/grid/borders.py": [
        ("Eqs (5) to (8)", "= middle + once", "= middle - once"),
        ("Eqs (9), (12), (13) and (24)", "N * (K - l + 1)", "N * (K + l + 1)"),
        ("Eq. (10)", "K - l, K - l + 2", "K - l, K - l + 3"),
        ("Eqs (11), (14) and (15)", "N ** (1 / s)", "N**s"),
        ("Lemma 2", "tau <= THREE_HALVES", "tau >= THREE_HALVES"),
        ("Lemma 3", "bound = sqrt(N)", "bound = sqrt(sqrt(N))"),
        ("Lemma 4", "- M ** (1 - tau)", "+ M ** (1 - tau)"),
        ("Corollary 5", "bound = sqrt(N)", "bound = N"),
    ],
    "proofs/grid/few_singles.py": [
        ("Theorem 6", "K - l, K - l + 2", "K - l, K - l + 1"),
        ("Eq. (17)", "(2 * tau - 3) / (2 * tau)", "(2 * tau - 3) / tau"),
        ("Theorem 7", "N / zeta(s, l)", "N * zeta(s, l)"),
        ("Theorem 8", "3 * sqrt(3)", "sqrt(3)"),
        ("Table I(a), heading", "(1 - s) * K * N", "(1 - s) * N"),
    ],
    "proofs/grid/growth.py": [
        ("Theorem 8", "sqrt(M) / log(M)", "sqrt(M) * log(M)"),
        ("Theorem 10", "log(M) ** THREE_HALVES", "log(M) ** sp.Rational(7, 5)"),
        ("Theorem 11, τ = 1", "log(M / S) / log(M)", "log(M / S) / log(S) ** 2"),
        ("Theorem 11 and Table I(c), τ above 3/2", "STEEP: sqrt(M / S)", "STEEP: sqrt(M) / S"),
    ],
    "proofs/grid/many_singles.py": [
        ("Theorem 9, Eqs (18), (19) and (25)", "(r * log(r), S)", "(r, S)"),
        ("Theorem 9, Eq. (20)", "(K - zeta(s))", "(K - zeta(tau))"),
        ("Theorem 9, Eqs (21) and (22)", "(K - l + 1) - M", "(K - l + 1) + M"),
        ("Theorem 9, Eq. (23)", "S + r - 1 >", "S + r + 9 >"),
    ],
    "proofs/grid/table.py": [
        ("Table I", "sp.S.One, sqrt(M)", "sp.S.One, M"),
        ("Table I, l for a fixed library", "harmonic(M, s)", "harmonic(M, tau)"),
        ("Section VI-C, nearly full caches", "sqrt(M), tau > 1", "sqrt(M), tau < 1"),
    ],
    "grid/_laws.py": [
        ("Theorem 11", "_log(spare) ** 1.5", "_log(spare) ** 1.25"),
        ("Theorem 8", "_log(m) ** 1.5", "_log(m) ** 1.49"),
        ("Theorem 11", "spare ** (tau - 1)", "spare ** (tau - 0.99)"),
    ],
    "grid/_zipf.py": [("Theorem 9, Eqs (21) and (22)", "/ zeta(s, first))", "/ zeta(s))")],
    "grid/_density.py": [("Theorem 1", "(2 / 3)", "(1 / 2)")],
    "plane/_contacts.py": [("Lemma 1", "/ (1 - zero_vector)", "/ (1 + zero_vector)")],
    "plane/_miss.py": [("Theorem 5", "-in_reach / k", "-in_reach / (k + 1)")],
}
CASES = [(file, *change) for file, changes in CHANGES.items() for change in changes]


def paper_of(file):
    return file.removeprefix("proofs/").split("/")[0]


@pytest.mark.parametrize(("file", "label", "old", "new"), CASES)
def test_the_change_is_caught(file, label, old, new):
    # A change may reach the label too, so the claim is found by its place.
    place = [claim.label for claim in ledger(paper_of(file))].index(label)
    with proofs_with(file, changed(file, old, new)) as proofs:
        claim = proofs.ledger(paper_of(file))[place]
        with pytest.raises(proofs.CheckFailed):
            claim.check()


def test_without_a_change_the_fresh_import_passes():
    with proofs_with("grid/_laws.py", changed("grid/_laws.py", "** 1.5", "** (3 / 2)")) as proofs:
        assert proofs.ledger is not ledger
        assert all(outcome.passed for outcome in proofs.verify("grid"))


def test_a_law_that_is_wrong_in_the_library_and_the_ledger_alike_is_caught():
    with proofs_with("grid/_laws.py", changed("grid/_laws.py", "spare) ** 1.5", "spare) ** 1.25")):
        from caching_kit.proofs import CheckFailed
        from caching_kit.proofs.grid.growth import AT_BORDER, M, S, check_laws, log, sqrt

        with pytest.raises(CheckFailed, match="drifts"):
            check_laws({AT_BORDER: sqrt(M / S) * log(S) ** (5 / sqrt(16))}, "nearly-full")


def test_every_claim_has_a_test_in_which_it_fails():
    """test_edge_ledger.py has a fault for each edge claim, and test_ledger.py one for Fig. 6."""
    covered = {(paper_of(file), label) for file, label, _, _ in CASES}
    others = [
        claim.label
        for claim in ledger("plane") + ledger("grid")
        if (claim.paper, claim.label) not in covered
    ]
    assert others == ["Fig. 6, clustering"]
