"""The ledger of *Coding for Caches in the Plane*, in the paper's order."""

from functools import partial

from caching_kit.proofs import _plane_costs as costs
from caching_kit.proofs import _plane_formula_checks as formulas
from caching_kit.proofs import _plane_gain as gain
from caching_kit.proofs import _plane_lemmas as lemmas
from caching_kit.proofs import _plane_model_checks as models
from caching_kit.proofs._ledger import Claim, Status, check_derivations

_claim = partial(Claim, "plane")

CLAIMS = (
    _claim(
        "Eq. (4)",
        r"Sending at rate $R$ over a distance $\delta$ takes the power $(e^{2R} - 1)\,\delta^a$.",
        Status.PROVED,
        formulas.transmit_power,
        caveat="The formula for the rate is the paper's model, and is taken as given.",
    ),
    _claim(
        "Theorem 1",
        "For any layout, any field size and any bounded cost that grows with distance, coding "
        "costs no more on average than storing plain parts.",
        Status.CORRECTED,
        models.theorem_1,
        correction="It holds once no cache may store the all-zero combination. As printed in the "
        "text we used, a cache draws it with probability $q^{-k}$. Coding then loses for $k = 1$ "
        "and for $k = q = 2$, and for any $k$ and $q$ if the cap on the distance is small enough.",
        caveat="SymPy checks the algebra behind $(q^i - 1)/(q^k - 1) \\le i/k$. Counting the "
        "vectors and pairing the two searches are arguments in words.",
    ),
    _claim(
        "Theorem 2",
        r"The coded cost exceeds that of the $k$ nearest caches by at most "
        r"$G_0 = G_{\max}\,(1 - (1 - 1/q)^k)$.",
        Status.NUMERICAL,
        models.theorem_2,
        caveat="Checked for the paper's two costs on a Poisson layout, not for every cost.",
    ),
    _claim(
        "Eq. (10)",
        r"A Poisson variable of mean $\mu$ is below $n$ with probability "
        r"$\Gamma(n, \mu)/\Gamma(n)$.",
        Status.PROVED,
        formulas.poisson_tail,
    ),
    _claim(
        "Eq. (11)",
        r"The $n$-th nearest cache is within $\delta$ with probability "
        r"$1 - \Gamma(n, \lambda\pi\delta^2)/\Gamma(n)$.",
        Status.NUMERICAL,
        formulas.neighbour_distance,
        caveat="It follows from equation (10), since the number of caches in a disc is Poisson.",
    ),
    _claim(
        "Theorem 3",
        r"On a Poisson layout the uncoded cost $W^p$ and the least coded cost $W^c_{\min}$ have "
        "closed forms in incomplete Gamma functions.",
        Status.PROVED,
        formulas.theorem_3,
        caveat="Writing each cost as an integral is an argument about Poisson processes, checked "
        r"only numerically. In floats $\Gamma(k)$ overflows beyond $k = 171$, so the library uses "
        "regularised forms.",
    ),
    _claim(
        "Eq. (12)",
        r"For any $c$, $d^c\,\Gamma(k, d)$ tends to 0 as $d$ grows.",
        Status.NUMERICAL,
        formulas.vanishing_tail,
        caveat=r"In words: for $c \ge 0$ it is at most $\Gamma(k + c, d)$, the tail of a "
        "convergent integral.",
    ),
    _claim(
        "Corollary 1",
        r"Without a cap, and with $b = 1 + a/2$, the costs are $k^b\,\Gamma(b)$ uncoded and "
        r"$\Gamma(k + b)/(b\,\Gamma(k))$ coded, in units of $(\lambda\pi)^{-a/2}$.",
        Status.PROVED,
        lambda: check_derivations(costs.corollary_1()),
        caveat="The limits of the incomplete Gamma functions, as in (12), are argued in words.",
    ),
    _claim(
        "Eq. (15)",
        r"Without a cap the gain of coding is $b\,k^b\,B(k, b)$, where $b = 1 + a/2$.",
        Status.PROVED,
        lambda: check_derivations(gain.beta_form()),
        caveat="The one step argued in words is the last, that the gain rises; (15) does not "
        "need it.",
    ),
    _claim(
        "Theorem 4",
        "Without a cap the gain of coding rises with the number of parts.",
        Status.PROVED,
        formulas.theorem_4,
        caveat="SymPy finds the ratio of successive gains; that it exceeds 1 is Bernoulli's "
        "inequality, which we quote. With a cap the gain rises and then falls, so (15) "
        "overstates it when $k$ is large.",
    ),
    _claim(
        "Eq. (16)",
        r"For many parts the gain tends to $(1 + a/2)\,\Gamma(1 + a/2)$.",
        Status.PROVED,
        lambda: check_derivations(gain.gain_limit()),
        caveat="Stirling's formula is quoted, and checked only numerically.",
    ),
    _claim(
        "Eq. (17)",
        "The ratio $W^p/W^c$ lies between 1 and the limit (16), and is 1 only for $k = 1$.",
        Status.CORRECTED,
        formulas.gain_bounds,
        correction="Like Theorem 1, the lower bound needs the all-zero combination to be "
        "excluded. For the ideal code it holds as printed.",
        caveat="The paper's proof covers the ideal code without a cap. For a finite cap or field "
        "we have checked it only numerically.",
    ),
    _claim(
        "Eq. (18)",
        r"The slope of the gain in $k$ is the gain times $b/k + \psi(k) - \psi(k + b)$, where "
        r"$\psi$ is the digamma function.",
        Status.PROVED,
        formulas.gain_slope,
    ),
    _claim(
        "Eq. (19)",
        r"$\int_0^\infty e^{-kt}\,(1 - e^{-bt})/(1 - e^{-t})\,\mathrm{d}t \le b/k$, so that slope "
        "is never negative.",
        Status.NUMERICAL,
        formulas.digamma_bound,
        caveat=r"The paper's argument needs $b \ge 1$, which holds because $b = 1 + a/2$.",
    ),
    _claim(
        "Section III, gains 1.3, 2 and 3.3",
        r"For $a = 1, 2, 3$ the limit (16) is $3\sqrt{\pi}/4 \approx 1.3$, 2 and "
        r"$15\sqrt{\pi}/8 \approx 3.3$.",
        Status.PROVED,
        formulas.quoted_limits,
    ),
    _claim(
        "Theorem 5",
        r"With $\mu = \lambda\pi r^2$, the miss probability is $1 - (1 - e^{-\mu/k})^k$ uncoded "
        r"and $\Gamma(k, \mu)/\Gamma(k)$ for the ideal code.",
        Status.NUMERICAL,
        formulas.theorem_5,
    ),
    _claim(
        "After Theorem 5, uncoded",
        r"For large $k$ the uncoded miss probability is about $1 - (\mu/k)^k$, where "
        r"$\mu = \lambda\pi r^2$.",
        Status.CORRECTED,
        formulas.uncoded_asymptote,
        correction=r"It is about $1 - e^{-\mu/2}\,(\mu/k)^k$. Both forms tend to 1, but as printed "
        r"in the text we used the chance of a hit is too large by $e^{\mu/2}$. The conclusion "
        "stands: that chance falls much faster without coding.",
    ),
    _claim(
        "After Theorem 5, coded",
        r"For large $k$ the coded miss probability is about $1 - e^{-\mu}\mu^k/k!$, where "
        r"$\mu = \lambda\pi r^2$.",
        Status.NUMERICAL,
        formulas.coded_asymptote,
        caveat=r"Here large means much larger than $\mu$.",
    ),
    _claim(
        "Section IV, density",
        r"The real network, in 1.95 km by 1.74 km, has $\lambda = 1.8324 \times 10^{-5}$ stations "
        "a square metre.",
        Status.NUMERICAL,
        models.station_density,
        caveat="The text gives no count of stations. We infer 62 from the density and the area.",
    ),
    _claim(
        "Fig. 4",
        "At $q = 256$ the simulated uncoded cost follows Theorem 3, and the coded cost stays very "
        "close to its lower bound.",
        Status.NUMERICAL,
        models.figure_4,
        caveat="We check the description in the text, not the plotted points.",
    ),
    _claim(
        "Fig. 6, clustering",
        "On the real, clustered network both costs are lower than on a Poisson layout, and the "
        "uncoded cost falls more.",
        Status.UNCHECKABLE,
        models.clustering,
        caveat="The station positions are not available, and the paper reports one map with the "
        "client kept in its centre. On synthetic maps clustering raises both costs on average, "
        "though a map can favour a client in its centre.",
    ),
    _claim(
        "Section IV, 5 parts",
        "With $r = 700$ m, an uncoded file can have up to 5 parts and a miss probability of at "
        "most 0.01.",
        Status.CORRECTED,
        models.uncoded_parts,
        correction="The limit is 4 parts: 5 is the first number that misses the target.",
    ),
    _claim(
        "Section IV, 17 parts",
        "A coded file can have up to 17 parts and meet the same target.",
        Status.NUMERICAL,
        models.coded_parts,
    ),
    _claim(
        "Lemma 1",
        "Counted from the nearest, the caches that a coded client contacts come no later, in the "
        "stochastic order, than those of an uncoded client.",
        Status.CORRECTED,
        models.lemma_1,
        correction="The proof takes the nearest cache to be useful, which needs the all-zero "
        "combination to be excluded. A cache is then useless at rank $i$ with probability "
        r"$(q^i - 1)/(q^k - 1) \le i/k$, and the lemma holds.",
        caveat="We check each contact on its own. The joint order rests on the theorem of Veinott "
        "that the paper cites.",
    ),
    _claim(
        "Lemma 2",
        r"$\int_x^\infty z^c\,\Gamma(k, z)\,\mathrm{d}z = "
        r"(\Gamma(k + c + 1, x) - x^{c+1}\,\Gamma(k, x))/(c + 1)$.",
        Status.PROVED,
        lambda: check_derivations(lemmas.lemma_2()),
        caveat="That both sides vanish at infinity is argued in words.",
    ),
    _claim(
        "Eq. (30)",
        r"In the proof of Lemma 2, its left side equals "
        r"$\int_x^\infty z^{c+k-1} e^{-z}\,\mathrm{d}z$.",
        Status.CORRECTED,
        formulas.equation_30,
        correction="As printed in the text we used, this is only the first of the two terms of "
        "(31). The next line has both, and the lemma is not affected.",
    ),
    _claim(
        "Lemma 3",
        r"The sums over $i = 1, \dots, k$ of $\Gamma(i + c)$, $\Gamma(i + c, x)$ and "
        r"$\gamma(i + c, x)$, each divided by $\Gamma(i)$, have the closed forms (35) to (37).",
        Status.PROVED,
        lambda: check_derivations(
            lemmas.lemma_3_complete(), lemmas.lemma_3_upper(), lemmas.lemma_3_lower()
        ),
    ),
    _claim(
        "Lemma 4",
        r"If a disc of radius $x$ holds $\beta x^2$ caches on average, distances up to $u$ add "
        r"$\gamma(i + a/2, \beta u^2)/(\Gamma(i)\,\beta^{a/2})$ to the mean cost of the $i$-th "
        "nearest.",
        Status.PROVED,
        lambda: check_derivations(lemmas.lemma_4()),
    ),
    _claim(
        "Appendix B, max",
        r"An uncoded part costs the mean of $\max(\delta^a, \delta_{\max}^a)$.",
        Status.CORRECTED,
        formulas.min_for_max,
        correction=r"The $\max$ in the text we used should be the $\min$ of equation (3). The "
        r"next line uses $\min$, and Theorem 3 is not affected.",
    ),
)
