"""Section VI: a chain of relays."""

from typing import Any

from caching_kit import edge

from ..machinery.derivation import require
from ..machinery.entry import Check, Entry, Says, require_consistent, where
from .symbols import LIBRARY, SCHEMES

CONTEXT = """Many relays stand in a line, coloured black and white in turn. Relays of one colour
    store the same packets, and all hear the satellite. See lesson 8."""


@Entry
def chain() -> Check:
    yield Says(
        "Section VI, Eqs (18) and (19)",
        "The chain has the load of two relays that serve all its black, white and shared users.",
        note="As in Section IV, shared users need nothing once two caches hold a whole file.",
    )
    users: dict[str, Any] = {"single": [4, 3, 2, 4], "shared": [1, 0, 1]}
    reduced = edge.reduce_chain(**users)
    require(reduced == {"black": 6, "white": 7, "both": 2}, f"the totals are {reduced}")
    setting: dict[str, Any] = {"files": 10, "cache": [0, 2, 5, 8]}
    worst = 0.0
    for scheme in SCHEMES:
        simulated = edge.simulate_chain(scheme, **setting, **users, trials=10_000, seed=1)
        exact = edge.average_load(scheme, **setting, **reduced)
        worst = max(worst, require_consistent(simulated, exact, f"the {scheme} chain"))
    return f"""The chain of Fig. 4 reduces to 6 + 7 + 2 users. Simulated relay by relay with 10
        files, both schemes are within {worst:.1f} standard errors of the two-relay load."""


@Entry
def example_5() -> Check:
    files, cache, packets = 4, 2, 2
    yield Says(
        "Example 5, Eqs (20) and (21)",
        f"""With {where(N=files, M=cache)}, let each user want a different file, half of them at
        black relays. Then {packets} XORs serve everyone, however the files are paired.""",
        note="In this example each file is cut in halves.",
    )
    for order in [0, 1, 2, 3], [0, 1, 3, 2]:  # exchanging the last two turns (20) into (21)
        library = [LIBRARY[order[file]] for file in range(files)]
        done = edge.deliver(
            "ecc", library=library, cache=cache, fragments=2, black=[0, 1], white=order[2:]
        )
        terms = [packet.terms for packet in done.transmissions]
        require(terms == [((0, 1), (2, 0)), ((1, 1), (3, 0))], f"the packets are {terms}")
        require(len(terms) == packets and done.recovered == tuple(LIBRARY), "a user cannot decode")
        stored = sum(len(packet.payload) for packet in done.caches["black"]) / len(LIBRARY[0])
        require(stored == cache, f"a cache holds {stored} files")
    return f"On real bytes either pair of XORs serves all users. A cache holds {stored:g} files."
