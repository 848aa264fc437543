"""The ledger of *Edge Caching*, in order. The paper uses the numbers (4), (5) and (11) twice."""

from functools import partial

from caching_kit.proofs import _edge_formula_checks as formulas
from caching_kit.proofs import _edge_model_checks as models
from caching_kit.proofs._ledger import Claim, Status

_claim = partial(Claim, "edge")
_OUR_READING = (
    "This judges the approximation as we rebuilt it from (6), (10) and (16). We could not compare "
    "it with the markers in the figure."
)

CLAIMS = (
    _claim(
        "Example 1",
        "With two files, $M = 1$ and one user a relay, MDS sends 3/2 packets on average.",
        Status.NUMERICAL,
        partial(models.two_users, "mds", 1.5),
    ),
    _claim(
        "Example 2",
        "In the same network ECC always sends one packet.",
        Status.NUMERICAL,
        partial(models.two_users, "ecc", 1),
    ),
    _claim(
        "Section II, when ECC gains",
        "ECC gains over MDS whenever different files are requested at the two relays.",
        Status.CORRECTED,
        models.different_files,
        correction="Each relay must want a file that the other does not, and $M$ must be neither "
        "0 nor $N$. If one relay's files are all wanted at the other too, there is no gain.",
    ),
    _claim(
        "Eq. (1)",
        r"Exactly $j$ files are named by $d$ requests with probability "
        r"$\binom{N}{j}\,\Delta^d 0^j/N^d$.",
        Status.CORRECTED,
        formulas.occupancy,
        correction=r"As printed in the text we used, the indices have changed places. The factor "
        r"is $\Delta^j 0^d$, the number of ways for $d$ balls to fill $j$ given bins.",
    ),
    _claim(
        "Eq. (2)",
        r"If black balls occupy $j$ bins, $u_W$ white balls leave $k_B$ bins only black and $k_W$ "
        r"only white with probability $\binom{j}{k_B}\binom{N-j}{k_W}\,\Delta^{b_W} "
        r"0^{u_W}/N^{u_W}$, "
        "where $b_W = j - k_B + k_W$.",
        Status.NUMERICAL,
        formulas.two_colour,
    ),
    _claim(
        "Eqs (3) and (5), Section III",
        r"That probability is $\binom{j}{k_B}\binom{N-j}{k_W}/\binom{N}{j}$ times the chance of "
        "filling $b_W$ bins, or about that times its normal approximation.",
        Status.CORRECTED,
        formulas.divisor,
        correction=r"The divisor is $\binom{N}{b_W}$, the number of sets that the white balls "
        "could fill. As printed in the text we used, the probabilities do not sum to 1.",
        caveat="SymPy derives the corrected (3) from (1) and (2). The counting is argued in words.",
    ),
    _claim(
        "Eq. (4), Section III",
        "The number of different files is close to a normal variable.",
        Status.CORRECTED,
        formulas.normal,
        correction="It is close when there are enough requests for repeats to be common. For few "
        "requests the density is narrower than the gap between whole numbers, so its values do "
        "not sum to 1. For none it is undefined. The library also offers it normalised.",
    ),
    _claim(
        "Eq. (4), the mean",
        r"For a large library the mean number of different files is $\mu_d = N(1 - e^{-d/N})$.",
        Status.PROVED,
        formulas.normal_mean,
        caveat="It is the limit of the exact mean $N(1 - (1 - 1/N)^d)$. Writing that mean as a "
        "sum over the requests is argued in words.",
    ),
    _claim(
        "Example 3",
        "The chance that 50 requests name 39 of 100 files is 0.165 by the sum shown, and 0.168 by "
        "the normal approximation.",
        Status.CORRECTED,
        models.example_3,
        correction="Both values are good to within 0.001. But as printed in the text we used, the "
        "sum has the exchanged indices of (1), and comes to 0.",
    ),
    _claim(
        "Table I",
        r"$K_W$ is at most $\min(u_W, N - \beta_B)$ and $K_2$ at most $\min(u_2, N - \beta_1)$, "
        r"where $\beta_B$ and $\beta_1$ are the largest values of $Y$ and $J$.",
        Status.CORRECTED,
        formulas.table_limits,
        correction=r"The limits are $\min(u_W, N - y)$ and $\min(u_2, N - j)$, with the values "
        "that $Y$ and $J$ actually took. It matters only when users outnumber files, which "
        "happens in none of the paper's figures.",
    ),
    _claim(
        "Example 4",
        "With $j = 5$, $k_1 = 3$ and $k_2 = 2$, the users of both relays want three files, in "
        "bins 3, 4 and 5, and also four files, in bins 1, 2, 6 and 7.",
        Status.CORRECTED,
        models.example_4,
        correction="They want $j - k_1 + k_2 = 4$ files. If these are 1, 2, 6 and 7, then bins 3, "
        "4 and 5 are the $k_1$ files that they do not want.",
        caveat="The text we used lacks Fig. 3, so this is the reading that fits the counts.",
    ),
    _claim(
        "Eqs (4) and (5), Section IV",
        r"MDS sends $(N - M)\,J + (N - 2M)^+ K_2$ packets.",
        Status.NUMERICAL,
        partial(formulas.packets, "mds"),
        caveat="The code must have at least $N + M$ packets a file.",
    ),
    _claim(
        "Eq. (8)",
        "Given $J$, the law of $K_2$ is a sum of the two-colour probabilities (2).",
        Status.NUMERICAL,
        partial(formulas.new_files, "K_2"),
    ),
    _claim(
        "Eqs (7) and (9)",
        "Averaging over $J$ and $K_2$ gives the mean MDS load as a triple sum.",
        Status.NUMERICAL,
        partial(formulas.mean_load, "mds"),
        caveat="Checked with (1) and the limits of Table I corrected. Only the means of $J$ and "
        "$K_2$ are needed, and both have closed forms.",
    ),
    _claim(
        "Eqs (6) and (10)",
        "Putting normal values into those sums approximates the MDS load.",
        Status.CORRECTED,
        partial(formulas.approximation, "mds"),
        correction="It does for many users, once (10) has the corrected divisor of (3).",
    ),
    _claim(
        "Eq. (11), MDS",
        "One expression gathers (6) and (10) into the approximate MDS load, in files.",
        Status.CORRECTED,
        partial(formulas.final_form, "mds"),
        correction="As printed in the text we used, it has a factor $N - M$ too many, and its "
        "binomials are garbled. Add (6) to the corrected (10) and divide by $N$.",
    ),
    _claim(
        "Eqs (11) and (12), ECC",
        r"ECC sends $\min(M, N - M)\,Z$ packets fewer than MDS, where $Z = \min(K_B, K_W)$.",
        Status.NUMERICAL,
        partial(formulas.packets, "ecc"),
    ),
    _claim(
        "Eq. (13)",
        "Given $Y$, the law of $K_W$ is a sum of the two-colour probabilities (2).",
        Status.NUMERICAL,
        partial(formulas.new_files, "K_W"),
    ),
    _claim(
        "Eq. (14)",
        r"Given $Y = y$, the chance that $Z = z$ is a sum over $k_W$ from $z$ to "
        r"$\beta_W - y + z$, plus a sum over $k_B$ above $z$.",
        Status.CORRECTED,
        formulas.pairs,
        correction=r"The first sum ends at $\min(u_W - y + z,\, N - y)$. The printed limit drops "
        "terms when $u_B + u_W$ exceeds $N$.",
    ),
    _claim(
        "Eq. (15)",
        "Averaging over $Y$, $K_W$ and $Z$ gives the mean ECC load as a triple sum.",
        Status.NUMERICAL,
        partial(formulas.mean_load, "ecc"),
        caveat="Checked with (1), (14) and Table I corrected. If $B$ files are wanted at the "
        r"white relay, the mean of $Z$ is simply $E[\min(Y, B)] - E[Y]\,E[B]/N$.",
    ),
    _claim(
        "Eq. (16)",
        "Putting normal values into (15) approximates the ECC load.",
        Status.CORRECTED,
        partial(formulas.approximation, "ecc"),
        correction="It does for many users, with the corrected divisor of (3). The brackets must "
        "also be those of (15): $N - M$ multiplies $y$ too, and $z$ multiplies both its sums.",
    ),
    _claim(
        "Eq. (17)",
        "One expression gathers (10) and (16) into the approximate ECC load, in files.",
        Status.CORRECTED,
        partial(formulas.final_form, "ecc"),
        correction="As printed in the text we used, it is not divided by $N$, and its binomials "
        "are garbled. Add the corrected (10) and (16) and divide by $N$.",
    ),
    _claim(
        "Section V, MDS outage",
        r"With no users on both relays, MDS is in outage when $J$ exceeds $\eta = C/(1 - M/N)$.",
        Status.NUMERICAL,
        partial(formulas.outage, "mds"),
        caveat=r"As a limit of a sum, $\eta$ is rounded down.",
    ),
    _claim(
        "Section V, ECC outage",
        r"ECC is in outage when $J$ exceeds $\eta$ and $Z$ is too small to make up the excess.",
        Status.NUMERICAL,
        partial(formulas.outage, "ecc"),
        caveat="The paper finds the law of $Z$ given $J$ by Monte Carlo. The library computes it "
        "exactly, and allows users on both relays.",
    ),
    _claim(
        "Section VI, Eqs (18) and (19)",
        "A chain of relays in alternating colours has the load of two relays that serve all its "
        "black, white and shared users.",
        Status.NUMERICAL,
        models.chain,
        caveat="Every relay must hear every transmission. The $n_F - 2M$ packets that this "
        "section gives to shared users are $(n_F - 2M)^+$, as in Section IV.",
    ),
    _claim(
        "Example 5, Eqs (20) and (21)",
        "With four files, $M = 2$ and two users of each colour who all want different files, "
        "either of two pairs of XORs serves everyone.",
        Status.NUMERICAL,
        models.example_5,
        caveat="Here a file has 2 fragments, not the $N = 4$ of Section IV. So the four fragments "
        "in a cache do make $M = 2$ files.",
    ),
    _claim(
        "Fig. 5, the gain",
        "ECC sends less than MDS, and gains most at $M = N/2$.",
        Status.NUMERICAL,
        models.ecc_wins,
        caveat="The gain is counted in files. The schemes tie at $M = 0$ and $M = N$.",
    ),
    _claim(
        "Fig. 5, more users",
        "For a given cache, the gain of ECC is larger when there are more users.",
        Status.CORRECTED,
        models.more_users,
        correction="That is so for the 10, 50 and 100 users of the figure, but not in general. In "
        "a large crowd most files are wanted at both relays, few pairs are left, and the gain "
        "falls.",
    ),
    _claim(
        "Fig. 5, the approximation",
        "The MDS approximation coincides with the exact load, and that of ECC is a good guide.",
        Status.CORRECTED,
        models.approximation_fits,
        correction="Both are very close for 100 users. For 10 users neither is, because the normal "
        "values do not sum to 1. Normalising them makes both close.",
        caveat=_OUR_READING,
    ),
    _claim(
        "Fig. 6, the gain",
        "With 80% of the users on both relays ECC still gains, but less than with 20%.",
        Status.NUMERICAL,
        models.smaller_gain,
    ),
    _claim(
        "Fig. 6, the approximation",
        "The approximation is tighter than in Fig. 5, since fewer users are on one relay.",
        Status.CORRECTED,
        models.tighter,
        correction="Its relative error is larger, since small groups are where the normal values "
        "are worst. It is tight once they are normalised.",
        caveat=_OUR_READING,
    ),
    _claim(
        "Fig. 7, the best split",
        "ECC gains nothing if all users reach both relays, and most if each relay alone serves "
        "half of them.",
        Status.NUMERICAL,
        models.best_split,
        caveat="Checked for the figure's 100 users and 100 files.",
    ),
    _claim(
        "Fig. 7, more than 10%",
        "With 50 users a relay and $M = N/2$, ECC gains more than 10%.",
        Status.NUMERICAL,
        models.ten_per_cent,
        caveat="The figure of 10% fits a share of the library. As a share of the MDS load the "
        "gain is much larger.",
    ),
    _claim(
        "Fig. 8",
        "With Zipf requests of exponent 0.8 and an optimised placement, both loads are lower than "
        "with equal popularity. ECC still gains, but less.",
        Status.NUMERICAL,
        models.popular_files,
        caveat="The paper only cites its placement. Ours minimises what a single request still "
        "needs. It ignores XOR, so for ECC even shares can do better.",
    ),
    _claim(
        "Fig. 9, the trend",
        "With 50 users a relay, the outage falls as the cache or the capacity grows, and is lower "
        "for ECC.",
        Status.NUMERICAL,
        partial(models.outage_falls, 50, 50),
    ),
    _claim(
        "Fig. 9, the quoted outages",
        "With 50 users a relay, $M = 20$ and $C = 40$, the outage is 0.5 for MDS and 0.02 for ECC.",
        Status.CORRECTED,
        models.quoted_outages,
        correction="With 50 users a relay both schemes are nearly always in outage. The quoted "
        "values are those of 35 users a relay.",
    ),
    _claim(
        "Fig. 10",
        "With 80 users on one relay and 20 on the other, ECC still meets an outage target with a "
        "smaller cache than MDS.",
        Status.NUMERICAL,
        partial(models.outage_falls, 80, 20),
    ),
)
