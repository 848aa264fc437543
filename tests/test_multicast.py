from fractions import Fraction
from itertools import product
from math import comb

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from caching_kit import edge, multicast


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.lists(st.binary(max_size=40), min_size=1, max_size=5), st.data())
def test_every_user_recovers_its_file_within_its_cache(library, data):
    wants = data.draw(st.lists(st.integers(0, len(library) - 1), min_size=1, max_size=7))
    users, t = len(wants), data.draw(st.integers(0, len(wants)))
    done = multicast.deliver(library=library, cache=t * len(library) / users, wants=wants)
    assert done.recovered == tuple(library[file] for file in wants)
    assert len(done.packets) == comb(users, t + 1) - comb(users - len(set(wants)), t + 1)
    assert {len(own) * users for own in done.caches} == {t * len(library) * comb(users, t)}


def test_a_user_needs_its_own_cache_and_every_packet():
    done = multicast.deliver(library=[b"moons!", b"stars!", b"waves!"], cache=1, wants=[0, 1, 2])
    wanted = [(0, (user,)) for user in range(3)]
    file = [int.from_bytes(piece) for piece in (b"mo", b"on", b"s!")]
    assert multicast._solve(done.caches[0], done.packets, wanted) == file
    assert multicast._solve({}, done.packets, wanted) != file
    assert multicast._solve(done.caches[0], dict(list(done.packets.items())[1:]), wanted) != file


@pytest.mark.parametrize(("users", "files"), [(1, 2), (3, 2), (4, 3), (3, 5)])
def test_the_load_is_that_of_real_deliveries_over_all_requests(users, files):
    for cache in np.linspace(0, files, users + 1):
        loads = [
            multicast.deliver(library=[b"x"] * files, cache=cache, wants=wants).load
            for wants in product(range(files), repeat=users)
        ]
        network = {"users": users, "files": files, "cache": cache}
        assert multicast.load(**network) == pytest.approx(np.mean(loads))
        assert multicast.load(**network, demand="worst") == pytest.approx(max(loads))


def test_two_users_are_the_two_relays():
    for files in (1, 2, 7, 100):
        cache = np.linspace(0, files, 23)
        relays = edge.average_load("ecc", files=files, cache=cache, black=1, white=1)
        assert multicast.load(users=2, files=files, cache=cache) == pytest.approx(relays)


def test_a_large_crowd_does_not_overflow_and_all_arguments_broadcast():
    exact = Fraction(comb(2000, 101) - comb(1980, 101), comb(2000, 100))
    found = multicast.load(users=[[2], [2000]], files=[20, 40], cache=1, demand="worst")
    assert found.shape == (2, 2) and found[1, 0] == pytest.approx(float(exact))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"cache": 0.5}, "users × cache ÷ files"),
        ({"cache": 3}, "cache"),
        ({"wants": [0, 2]}, "wants"),
        ({"wants": [0] * 14}, "wants"),
        ({"wants": []}, "wants"),
        ({"library": ["text"]}, "library"),
    ],
)
def test_a_bad_delivery_is_named(change, cause):
    with pytest.raises(ValueError, match=f"^{cause} must be"):
        multicast.deliver(**{"library": [b"a", b"b"], "cache": 1, "wants": [0, 1]} | change)


@pytest.mark.parametrize("change", [{"users": 0}, {"files": 0.5}, {"cache": 9}, {"demand": "best"}])
def test_a_bad_load_is_named(change):
    with pytest.raises(ValueError, match=f"^{min(change)} must be"):
        multicast.load(**{"users": 2, "files": 2, "cache": 1} | change)
