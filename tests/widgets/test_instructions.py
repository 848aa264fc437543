"""Where a lesson says "try this, and you will see", the reader does see it."""

import re
from itertools import product

import numpy as np

from caching_kit import data, edge
from caching_kit_widgets.edge import load, popular
from caching_kit_widgets.grid import density
from caching_kit_widgets.plane import city, retrieval
from caching_kit_widgets.yours import backhaul


def figures(pattern, reading):
    return [float(found) for found in re.findall(pattern, reading)]


def test_lesson_1_a_small_field_makes_coded_caches_useless():
    explorer = retrieval.explorer().set(parts=8)
    assert figures(r"over (\d+)", explorer.picture.reading)[1] == 0
    assert figures(r"over (\d+)", explorer.set(field_size=2).picture.reading)[1] >= 2


def test_lesson_1_some_spots_favour_the_uncoded_client():
    explorer = retrieval.explorer().set(parts=2, field_size=2)
    spots = product(range(100, 1400, 300), repeat=2)
    reaches = [figures(r"(\d+) m", explorer.set(x=x, y=y).picture.reading) for x, y in spots]
    assert sum(uncoded < coded for uncoded, coded in reaches) >= 3


def test_lesson_4_a_city_has_one_clustering_index():
    explorer = city.explorer()
    readings = [explorer.set(client=client).picture.reading for client in ("centre", "anywhere")]
    (centre,), (anywhere,) = (figures(r"R of (\d\.\d+)", reading) for reading in readings)
    assert centre == anywhere < 0.7


def test_lesson_5_takeaways_hold_for_every_set_of_requests():
    def packets(scheme, cache, black, white):
        library = [b"a", b"b", b"c", b"d"]
        done = edge.deliver(scheme, library=library, cache=cache, black=black, white=white)
        return len(done.transmissions)

    for cache, a, b, c in product(range(5), range(4), range(4), range(4)):
        mds, ecc = (packets(scheme, cache, [a, b], [c]) for scheme in ("mds", "ecc"))
        assert packets("ecc", cache, [a, b, a], [c]) == ecc <= mds
        assert packets("mds", cache, [a, b, a], [c, a]) == mds
    assert (packets("ecc", 2, [0], [2]), packets("ecc", 2, [0], [2, 0])) == (2, 4)


def test_lesson_7_the_button_for_fig_6_shows_the_quoted_saving():
    explorer = load.explorer()
    reading = explorer.set(**explorer.presets["Fig. 6"]).picture.reading
    assert round(*figures(r"saves (\S+)", reading), 1) == 4.2 and "46%" in reading


def test_lesson_8_in_a_crowd_even_shares_win_under_ecc():
    explorer = popular.explorer()
    for users, tuned_wins in [(50, True), (400, False)]:
        explorer.set(users=users).settle()
        tuned, even = re.search(r"needs (\S+), against (\S+)", explorer.picture.reading).groups()
        assert (float(tuned) < float(even)) == tuned_wins


def test_lesson_9_opens_all_three_sets():
    counts = figures(r"(\d+) (?:files? every|in between|once)", density.three_sets().shown.reading)
    assert len(counts) == 3 and min(counts) > 0


def test_lesson_12_mild_popularity_can_need_a_larger_backhaul(tmp_path):
    rows = [f"film {rank},{1000 * rank**-0.3:.0f}" for rank in np.arange(1.0, 101)]
    (tmp_path / "flat.csv").write_text("\n".join(["item,requests", *rows]))
    setting = {"traffic": data.read_popularity(tmp_path / "flat.csv"), "share": 0.5, "users": 100}
    result = backhaul._simulate(progress=lambda _: None, **setting)
    equal, mild = figures(r"(\d+) with ECC", backhaul._view(result=result, **setting).reading)
    assert mild > equal
