"""The ledger of *Asymptotic Laws for Content Replication and Delivery*, in the paper's order."""

from functools import partial

from caching_kit.proofs import _grid_law_checks as laws
from caching_kit.proofs import _grid_model_checks as models
from caching_kit.proofs._ledger import Claim, Status

_claim = partial(Claim, "grid")

CLAIMS = (
    _claim(
        "Eq. (1)",
        r"Every file can be stored only if $KN \gt M$.",
        Status.CORRECTED,
        models.enough_room,
        correction=r"$KN \ge M$ is enough. At equality each file is stored once.",
    ),
    _claim(
        "Problem 3",
        r"Limiting only the total storage, and minimising $\sup_\ell C_\ell$, gives "
        r"$C_{TC} \le C_{AL}$.",
        Status.CORRECTED,
        models.total_cache,
        correction="Problem 3 must minimise the average link load, as Problem 2 does. The "
        "supremum may be a slip in the text we used.",
    ),
    _claim(
        "Section IV, the constant",
        r"A request for a file of density $d$ travels $k_{CD}(1/\sqrt{d} - 1)$ hops on average, "
        r"with $k_{CD} = \sqrt{2}/6$.",
        Status.CORRECTED,
        models.link_constant,
        correction=r"$\sqrt{2}/6$ is the constant of the average link load. Hops have "
        r"$\sqrt{2}/3$, since $N$ nodes share $2N$ links. Either formula is a lower bound, which "
        "large diamond-shaped cells approach.",
    ),
    _claim(
        "Section IV, the four problems",
        r"Each simpler problem bounds the one before: $C_{CD} \le C_{TC} \le C_{AL} \le C_{WL}$.",
        Status.NUMERICAL,
        models.chain,
        caveat="We read Problem 3 as minimising the average link load.",
    ),
    _claim(
        "Section IV, the worst link",
        "The worst link's load has the order of the continuous optimum: $C_{WL} = O(C_{CD})$.",
        Status.CORRECTED,
        models.worst_link,
        correction="This can fail when the caches are nearly full. A file with $c$ copies leaves "
        r"them by at most $4c$ links, so one link carries at least $p(N - c)/(4c)$. If $KN - M$ is "
        r"bounded and $\tau \gt 1/2$, that outgrows $C_{CD} = \Theta(\sqrt{N})$.",
        caveat="The proof is in a longer report, which we have not checked. We have no "
        "counterexample in which a fixed share of the room stays spare.",
    ),
    _claim(
        "Eq. (2)",
        "The optimal densities are proportional to $p^{2/3}$, except that the most popular files "
        "may be at every node and the least popular stored once.",
        Status.PROVED,
        models.optimum,
        caveat="Clipping to the limits, and treating each file alone, are argued in words.",
    ),
    _claim(
        "Theorem 1",
        "The indices $l$ and $r$ that divide the three sets are unique. Lowering $l$ or raising "
        "$r$ in (2) would break a limit on the densities.",
        Status.NUMERICAL,
        models.uniqueness,
    ),
    _claim(
        "Eq. (4), τ ≠ 1",
        r"The sum $H_\tau(n) - H_\tau(m)$ lies between $((n+1)^{1-\tau} "
        r"- (m+1)^{1-\tau})/(1-\tau)$ "
        r"and $1 + (n^{1-\tau} - (m+1)^{1-\tau})/(1-\tau)$.",
        Status.NUMERICAL,
        models.sums,
        caveat="SymPy confirms the integrals. Comparing the sum with them is argued in words.",
    ),
    _claim(
        "Eq. (4), τ = 1",
        r"The sum $H_1(n) - H_1(m)$ lies between $\ln((n+1)/(m+1))$ and $\ln((n+1)/(m+2))$.",
        Status.CORRECTED,
        models.sums_at_one,
        correction=r"As printed in the text we used, the upper bound is below the lower one. It "
        r"should be $1 + \ln(n/(m+1))$.",
    ),
    _claim(
        "Eqs (5) to (8)",
        r"For Zipf's law (3), the costs of the middle set and of the single copies can be written "
        r"with the sums $H_\tau$ and $H_{2\tau/3}$ alone.",
        Status.NUMERICAL,
        models.cost_parts,
    ),
    _claim(
        "Eqs (9), (12), (13) and (24)",
        "By formula (2b), file $l$ has a density below 1 and file $r - 1$ one above $1/N$. File "
        "$r$ would get at most $1/N$.",
        Status.NUMERICAL,
        models.index_conditions,
    ),
    _claim(
        "Eq. (10)",
        r"If $l \gt 1$, then $K - l - (M - r + 1)/N$ is at least "
        r"$(l-1)^{2\tau/3}\,[H_{2\tau/3}(r-1) - H_{2\tau/3}(l-2)]$.",
        Status.CORRECTED,
        models.lower_index,
        correction="$K - l$ should be $K - l + 2$. Moving file $l - 1$ into the middle set adds "
        "one place to that set's room, and does not take one away.",
    ),
    _claim(
        "Eqs (11), (14) and (15)",
        r"The middle set runs from a density of about 1 to about $1/N$, so that "
        r"$l \approx r/N^{3/(2\tau)}$.",
        Status.NUMERICAL,
        models.near_equalities,
        caveat="This needs files in all three sets, and is rough unless $l$ is large.",
    ),
    _claim(
        "Lemma 2",
        r"If $\tau \le 3/2$, a large enough network stores no file at every node: $l \to 1$.",
        Status.NUMERICAL,
        laws.lemma_2,
        caveat="The library must grow too. With a large $K$ the limit is reached very slowly.",
    ),
    _claim(
        "Lemma 3",
        r"The cost of the middle set is $O(\sqrt{N})$.",
        Status.NUMERICAL,
        partial(laws.below_root, "cost_between"),
    ),
    _claim(
        "Lemma 4",
        r"The cost of the single copies is $O(\sqrt{N})$. For $\tau \gt 1$ it has the order "
        r"$\sqrt{N}(r^{1-\tau} - M^{1-\tau})$. If $r$ stays a fixed share below $M$, the order is "
        r"$\sqrt{N}$ for $\tau \lt 1$ and $\sqrt{N}/r^{\tau-1}$ for $\tau \gt 1$.",
        Status.NUMERICAL,
        laws.lemma_4,
        caveat="The minus sign is missing from the statement in the text we used, but the proof "
        "has it.",
    ),
    _claim(
        "Corollary 5",
        r"The whole cost $C$ is $O(\sqrt{N})$.",
        Status.NUMERICAL,
        partial(laws.below_root, "cost"),
    ),
    _claim(
        "Theorem 6",
        r"With few single copies and $\tau \gt 3/2$, $l$ tends to the whole number that solves the "
        "two inequalities (16), or to 1 if none does.",
        Status.CORRECTED,
        laws.theorem_6,
        correction="The second line of (16) comes from (10), and also needs $K - l + 2$ in place "
        "of $K - l$.",
    ),
    _claim(
        "Eq. (17)",
        r"For a large cache, that limit is about $1 + K(2\tau - 3)/(2\tau)$.",
        Status.NUMERICAL,
        laws.equation_17,
        caveat=r"The result is right. In the text we used, the working before it lacks the power "
        r"$2\tau/3$ of $l - 1$, and divides by $2\tau - 1$ in place of $2\tau/3 - 1$.",
    ),
    _claim(
        "Theorem 7",
        r"Let $s = 2\tau/3$. Almost no file is stored once exactly when, in the limit, "
        r"$M \le (1 - s)KN$ for $s \lt 1$, $M \ln M \le KN$ for $s = 1$, and "
        r"$M^s \le (K - l + 1)(s - 1)\,l^{s-1} N$ for $s \gt 1$.",
        Status.CORRECTED,
        laws.theorem_7,
        correction=r"The first two thresholds hold. The third has the right order, but too large "
        r"a constant, since it replaces a sum by an integral. It is "
        r"$M^s \le (K - l + 1)N/\zeta(s, l)$, where $\zeta(s, l)$ sums $j^{-s}$ from $j = l$ on.",
    ),
    _claim(
        "Theorem 8",
        r"With few single copies, $C$ has the order $\sqrt{M}$ for $\tau \lt 1$, $\sqrt{M}/\log M$ "
        r"at 1, $M^{3/2-\tau}$ between 1 and 3/2, $(\log M)^{3/2}$ at 3/2, and 1 beyond.",
        Status.NUMERICAL,
        laws.theorem_8,
        caveat="SymPy derives the exponents when every file is in the middle set. That the other "
        "two sets leave the order alone is checked on numbers.",
    ),
    _claim(
        "Theorem 9, Eqs (18), (19) and (25)",
        r"Past the threshold, with $KN - M$ growing, $r \sim (KN - M)(3 - 2\tau)/(2\tau)$ for "
        r"$\tau \lt 3/2$, and $r \ln r \sim KN - M$ for $\tau = 3/2$.",
        Status.NUMERICAL,
        laws.theorem_9,
        caveat="The theorem cites the condition of Theorem 6. We read it as that of Theorem 7.",
    ),
    _claim(
        "Theorem 9, Eq. (20)",
        r"For $\tau \gt 3/2$, $l$ is about $(K + 1 - M/N)(2\tau - 3)/(2\tau)$ until $M$ reaches "
        r"$(K - \beta)N$, with $\beta = 3/(2\tau - 3)$. After that $l \to 1$.",
        Status.CORRECTED,
        laws.equation_20,
        correction=r"The estimate is good, but the exact border has "
        r"$\beta = \zeta(2\tau/3)$, which "
        "is larger by between 0.57 and 1. So with $K = 1$ no file is ever at every node. The "
        "headings of Table I(c) use the same border.",
    ),
    _claim(
        "Theorem 9, Eqs (21) and (22)",
        r"For $\tau \gt 3/2$, $r \sim (K - M/N)\,N^{3/(2\tau)}(2\tau - 3)/(2\tau)$ before that "
        r"border, and $r \sim [2\tau(KN - M)/3]^{3/(2\tau)}$ after it.",
        Status.CORRECTED,
        laws.equations_21_22,
        correction=r"Both have the right order, but not the right constant. On either side, "
        r"$r \sim [(N(K - l + 1) - M)/\zeta(2\tau/3, l)]^{3/(2\tau)}$, "
        r"with Hurwitz's zeta function.",
    ),
    _claim(
        "Theorem 9, Eq. (23)",
        r"If $KN - M$ is bounded, then $l \to 1$, and two inequalities fix a bounded $r$.",
        Status.NUMERICAL,
        laws.equation_23,
        caveat=r"This needs $\tau \gt 0$. Equally popular files all share the spare places.",
    ),
    _claim(
        "Theorem 10",
        r"With many single copies, while a share of the room stays spare, the laws of Theorem 8 "
        r"still hold. At $\tau = 3/2$ the law is written "
        r"$(\log r)^{3/2}$, which has the same order.",
        Status.NUMERICAL,
        partial(laws.laws, laws.CROWDED, "crowded"),
    ),
    _claim(
        "Theorem 11",
        r"If $M \sim KN$, then $C$ has the order $\sqrt{M}$ for $\tau \lt 1$, "
        r"$\sqrt{M}/(KN - M)^{\tau-1}$ between 1 and 3/2, and $\sqrt{M/(KN - M)}\,(\log r)^{3/2}$ "
        "at 3/2.",
        Status.NUMERICAL,
        partial(laws.laws, [laws.NEARLY_FULL[row] for row in (0, 2, 3)], "nearly-full"),
    ),
    _claim(
        "Theorem 11, τ = 1",
        r"If $M \sim KN$ and $\tau = 1$, then $C = \Theta(\sqrt{M})$.",
        Status.CORRECTED,
        laws.theorem_11_at_one,
        correction=r"The order is $\sqrt{M}\,\log(M/r)/\log M$, where "
        r"$r$ has the order of $KN - M$. "
        r"That is $\sqrt{M}$ if $KN - M$ is at most a power of $M$ below 1, but less if "
        r"$KN - M = M/\log M$.",
    ),
    _claim(
        "Theorem 11 and Table I(c), τ above 3/2",
        r"If $M \sim KN$ and $\tau \gt 3/2$, then $C$ has the order "
        r"$\sqrt{M}/(KN - M)^{3(\tau-1)/(2\tau)}$.",
        Status.CORRECTED,
        laws.theorem_11_steep,
        correction=r"That is the cost of the single copies alone. The middle set costs more, and "
        r"the paper's own proof reaches the right order, $\sqrt{M/(KN - M)}$.",
    ),
    _claim(
        "Table I",
        r"The table gathers these laws. It adds that $C = \Theta(1)$ for a fixed library, and "
        r"$C = \Theta(\sqrt{M})$ if $KN - M$ is bounded.",
        Status.NUMERICAL,
        partial(laws.laws, laws.FIXED + laws.ROOMY + laws.CROWDED + laws.NEARLY_FULL + laws.FULL),
        caveat="We check one growing network in each of 25 cells, with Theorem 11 as corrected.",
    ),
    _claim(
        "Table I(a), heading",
        r"For $\tau \lt 3/2$, single copies become common at $M = KN(3 - 2\tau)/(2\tau)$.",
        Status.CORRECTED,
        laws.table_heading,
        correction=r"The threshold is $(1 - 2\tau/3)KN$, as in Theorem 7.",
    ),
    _claim(
        "Table I, l for a fixed library",
        r"If $M$ is fixed and $\tau \le 3/2$, then $l \to 1$.",
        Status.CORRECTED,
        laws.table_fixed,
        correction=r"Lemma 2 needs $M$ to grow. A fixed library keeps its first file at every node "
        r"if $K \ge H_{2\tau/3}(M)$. The cost is still $\Theta(1)$.",
    ),
    _claim(
        "Section VI-C, nearly full caches",
        r"In the last two columns of Table I, $C$ is essentially $\Theta(\sqrt{M})$.",
        Status.CORRECTED,
        laws.last_columns,
        correction=r"That holds in the last column, and for $\tau \lt 1$. For $\tau \gt 1$ a "
        "growing number of spare places lowers the order, as Theorem 11 says.",
    ),
)
