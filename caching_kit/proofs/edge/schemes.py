"""Section II: the two schemes, on the smallest network."""

import numpy as np
from sympy import Rational

from caching_kit import edge

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import require
from ..machinery.entry import Check, Entry, Says, require_close, where
from .sums import demands
from .symbols import LIBRARY, SCHEMES

CONTEXT = """A satellite broadcasts to two relays, called black and white. Each stores a share of
    every file, and the satellite sends the rest of what their users want. See lesson 5."""


def _two_users(label: str, scheme: str, quoted: Rational) -> Check:
    files, cache = 2, 1
    yield Says(
        label,
        f"""With {where(N=files, M=cache)}, and one user at each relay, the mean number of packets
        that {scheme.upper()} sends is {quoted}.""",
    )
    sent = []
    for demand in demands(files, 1, 1):
        done = edge.deliver(scheme, library=LIBRARY[:files], cache=cache, **demand)
        wanted = tuple(LIBRARY[file] for file in demand["black"] + demand["white"])
        require(done.recovered == wanted, f"a user cannot decode for {demand}")
        sent.append(len(done.transmissions))
    exact = edge.average_load(scheme, files=files, cache=cache, black=1, white=1)
    require_close([np.mean(sent), exact * files], float(quoted), "the mean number of packets")
    return f"On real bytes, the four possible pairs of requests take {sent} packets."


example_1 = Entry(lambda: _two_users("Example 1", "mds", Rational(3, 2)))
example_2 = Entry(lambda: _two_users("Example 2", "ecc", Rational(1)))


@Entry
def different_files() -> Check:
    yield Says(
        "Section II, when ECC gains",
        "ECC sends less than MDS whenever different files are requested at the two relays.",
        note="""This sentence is informal, and Section IV-B has the exact condition: each relay must
        want a file that the other does not. The caches must also be neither empty nor full.""",
        finding=Finding(Grade.REMARK, "ECC needs a file wanted at each relay alone"),
    )

    def saved(white: int, cache: int = 2) -> float:
        demand = {"library": LIBRARY, "cache": cache, "black": [0, 1], "white": [white]}
        mds, ecc = (edge.deliver(scheme, **demand).load for scheme in SCHEMES)  # type: ignore[arg-type]
        return mds - ecc

    require(saved(0) == saved(2, cache=0) == saved(2, cache=4) == 0, "ECC gains where it cannot")
    require(saved(2) > 0, "ECC gains nothing from a pair")
    return f"""With 4 files and M = 2, let black users want files 1 and 2. ECC saves {saved(2):g}
        files if a white user wants file 3, and nothing if that user wants file 1."""
