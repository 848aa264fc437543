"""Equation (4) and Example 3: the mean number of different files, and a bell curve around it."""

import numpy as np
from sympy import Expr, Limit, S, Sum, exp, oo

from caching_kit import edge

from ..machinery import search
from ..machinery.claim import Finding, Grade
from ..machinery.derivation import Derivation, Fact, Found, cite, require, step
from ..machinery.entry import Check, Entry, Says, require_close
from ..machinery.methods import algebra
from ..machinery.notation import as_written, named, spelt_out, tex
from ..machinery.numeric import value, values
from .occupancy import AS_PRINTED, EXCHANGED
from .occupancy import CONTEXT as CONTEXT
from .sums import BELL, MEAN, VARIANCE
from .symbols import SAMPLES, N, a, d, j, model, p_o


@as_written
def occupancy_mean() -> Derivation:
    def mean(requests: Expr) -> Expr:
        return named("m", Sum(j * p_o(j, requests), (j, 1, N)), requests)

    start = Fact(mean(S.One), S.One, model)
    rule = Fact(mean(d + 1), mean(d) + (N - mean(d)) / N, model)
    result = Fact(
        mean(d), N * (1 - (1 - 1 / N) ** d), Found(search.recurrence(mean(d), start, rule))
    )
    steps = (
        step(
            """Let $m(d)$ be the mean number of different files among $d$ requests for $N$ equally
            popular files. The first request names one. Each later one adds a file if it picks any
            that is not yet named, and on average $N - m(d)$ are not.""",
            start,
            rule,
        ),
        step(
            """That is a linear recurrence, which SymPy solves. The result has a meaning of its own:
            each of the $N$ files counts unless all $d$ requests miss it.""",
            result,
        ),
    )
    return Derivation("The mean number of different files", steps, {"mean": result}, SAMPLES)


@as_written
def occupancy_limit() -> Derivation:
    share = named("m", cite(occupancy_mean, "mean").at({d: a * N}).right, a * N) / N
    missed = (1 - 1 / N) ** (a * N)
    result = Fact(Limit(share, N, oo), 1 - exp(-a), Found(search.limit))
    steps = (
        step(
            """Let the library and the crowd grow together, with $d = aN$ requests for $N$ files.
            Dividing the exact mean $m$ by $N$ gives the share of the library that is wanted.""",
            Fact(share, 1 - missed, algebra),
        ),
        step(
            r"""The power is the chance that nobody wants a given file. Its logarithm is
            $aN \ln(1 - 1/N)$, and $\ln(1 - x)$ is close to $-x$ when $x$ is small.""",
            Fact(Limit(missed, N, oo), exp(-a), Found(search.limit)),
        ),
        step(
            r"""So in a large library the mean is close to $N(1 - e^{-d/N})$. This is the $\mu_d$ of
            the paper's normal approximation (4). It is a little too small for every finite $N$,
            because $1 - 1/N$ is below $e^{-1/N}$.""",
            result,
        ),
    )
    return Derivation(
        "The share of a large library that is wanted", steps, {"share": result}, SAMPLES
    )


@Entry
def bell_curve() -> Check:
    yield Says(
        "Eq. (4), Section III",
        f"""For many users, the number of different files among $d$ requests is close to a normal
        variable, with {spelt_out(MEAN)} and {spelt_out(VARIANCE)}.""",
        note="""It is, as the paper says. We add a limit: for a handful of requests the density is
        so narrow that its values at whole numbers do not add up to 1. Dividing by their sum mends
        that.""",
        finding=Finding(Grade.REMARK, "The normal approximation needs many users"),
    )
    counts = np.arange(1, 51)
    bell = values(BELL, N=100, d=50, j=counts)
    require_close(edge.normal_occupancy(requests=50, files=100)[counts], bell, "normal_occupancy")
    gap = abs(bell - edge.occupancy_pmf(requests=50, files=100)[counts]).max()
    require(gap < 0.015, f"the normal values are {gap:.3f} out at d = 50")
    few = edge.normal_occupancy(requests=4, files=100).sum()
    require(few > 1.3, "the normal values of few requests sum to about 1")
    return f"""For 100 files and 50 requests, no value is more than {gap:.3f} from the exact
        probability. For 4 requests the values add up to {few:.2f}."""


@Entry
def mean_of_bell() -> Check:
    exact, limit = cite(occupancy_mean, "mean").right, MEAN.args[1]
    yield Says(
        "Eq. (4), the mean",
        f"In a large library, $d$ requests name about {tex(limit)} different files on average.",
        note=f"""The exact mean is {tex(exact)}. Its recurrence is argued in words, and checked on
        numbers.""",
        proof=[
            occupancy_mean(),
            occupancy_limit(),
            Fact(limit / N, cite(occupancy_limit, "share").right, algebra).at({d: a * N}),
        ],
    )
    found, rough = (value(form, N=100, d=50) for form in (exact, limit))
    require_close(edge.occupancy_mean(requests=50, files=100), found, "the exact mean")
    return (
        f"For 50 requests and 100 files the mean is {found:.2f}, and the limit gives {rough:.2f}."
    )


@Entry
def example_3() -> Check:
    requests, named_files, files, by_sum, by_bell = 50, 39, 100, 0.165, 0.168
    yield Says(
        "Example 3",
        f"""The chance that {requests} requests name {named_files} of {files} files is {by_sum}
        by the sum of equation (1), and {by_bell} by the normal approximation.""",
        """Both values are good. Only the sum, as written out, repeats the exchange of indices in
        (1).""",
        finding=EXCHANGED,
    )
    point = {"N": files, "d": requests, "j": named_files}
    exact, normal = value(p_o(j, d), **point), value(BELL, **point)
    require(abs(value(AS_PRINTED, **point)) < 1e-20, "the printed sum is not 0")
    require_close(edge.normal_occupancy(requests=requests, files=files)[named_files], normal, "(4)")
    require_close([exact, normal], [by_sum, by_bell], "the quoted values", within=0.005)
    return (
        f"The written sum is 0 and the corrected one {exact:.5f}. The normal value is {normal:.5f}."
    )
