"""The hands-on figures tell the truth, and their held values are checked like any control's."""

import asyncio
from itertools import combinations, product

import numpy as np
import pytest

from caching_kit import edge, grid, plane
from caching_kit_widgets import Explorer, Frame, Motion, Plot, View, render
from caching_kit_widgets.controls import Held
from caching_kit_widgets.edge import bins, colours, evenings, sending
from caching_kit_widgets.grid import placing, room, sharing
from caching_kit_widgets.plane import dice, disc, picking, planner
from caching_kit_widgets.xor import pieces


def press(explorer, label):
    (key,) = [key for plot in explorer.shown.plots for key in plot.handles if key.label == label]
    return explorer.set(**key.values)


def counter(**more):
    def view(*, count):
        plot = Plot(Frame("Count", x_limits=(1, 100), x_log=True))
        plot.grip("The count", count, 0.5, lambda x, _: {"count": round(x)}, (1, 0))
        return View([plot], f"{count}")

    return Explorer("Count", view, {"count": Held(1, 1, 100)}, **more)


@pytest.mark.parametrize("text", ["", "1,2,3,4", "9", "-1", "1.5", "a", "1;2", "9" * 999, "nan"])
def test_a_held_list_from_a_link_is_checked(text):
    explorer = Explorer("t", lambda held: View([], ""), {"held": Held((1,), 0, 5, (1, 3))})
    with pytest.raises(ValueError, match="a list of 1 to 3 whole numbers from 0 to 5"):
        explorer.read_settings({"held": text})
    assert explorer.read_settings(explorer.set(held=[5, 0]).settings) == {"held": (5, 0)}


def test_a_grip_lies_where_a_drag_to_it_would_point():
    explorer = counter().set(count=30)
    across, down = explorer.picture.handles[0][0]["place"]
    where = render.locate(explorer.shown.plots[0].frame, across / 100, down / 100)
    assert where == pytest.approx((30, 0.5), rel=1e-3)


def test_reset_stops_a_motion_and_a_failed_action_says_why():
    def refuse():
        raise ValueError("not now")

    async def play():
        frames = [{"count": count} for count in range(2, 101)]
        explorer = counter(actions={"Play": lambda: Motion(frames, 0), "No": refuse})
        explorer.actions.press("Play")
        while explorer.values["count"] < 5:
            await asyncio.sleep(0)
        assert explorer.actions.buttons["Play"].description == "Pause"
        explorer._reset.click()
        await asyncio.sleep(0.02)
        assert (explorer.values, explorer.actions.buttons["Play"].description) == (
            {"count": 1},
            "Play",
        )
        explorer.actions.press("No")
        assert "not now" in explorer.problem.value

    asyncio.run(play())


def test_the_streets_elimination_agrees_with_the_determinant():
    for packets in product(range(1, 8), repeat=3):
        rows = []
        for packet in packets:
            left = picking._eliminate(rows, packet)[1]
            rows += [left] if left else []
        vectors = [[part in pieces(packet) for part in range(3)] for packet in packets]
        independent = round(np.linalg.det(vectors)) % 2 == 1
        assert (len(rows) == 3) == (len(picking._useful(packets, [0, 1, 2])) == 3) == independent


@pytest.mark.parametrize("parts", [2, 3])
def test_the_dice_give_each_client_its_own_law_and_coding_never_loses(parts):
    table = dice.explorer().set(parts=parts, rolls=dice.ROLLS).shown.table
    assert (table["looked at, coded"] <= table["looked at, uncoded"]).all()
    for strategy in ("uncoded", "coded"):
        chances = np.divide(table[f"useless faces, {strategy}"], dice._die(parts)[0])
        code = {"parts": parts, "field_size": 2}
        assert chances == pytest.approx(plane.useless_probability(strategy, **code))
        looked = table[f"looked at, {strategy}"]
        error = looked.std() / np.sqrt(len(looked))
        assert abs(looked.mean() - plane.mean_contacts(strategy, **code)[-1]) < 3 * error


def test_the_discs_maps_settle_on_the_blocks_and_on_the_left_area():
    table = disc.staircase().set(maps=1000).shown.table
    assert table["mean area, uncoded"] == pytest.approx([3, 3, 3], rel=0.1)
    assert table["mean area, coded"] == pytest.approx([1, 2, 3], rel=0.1)
    counts = disc.discs().set(maps=1000, radius=230).shown.table["caches in the disc"]
    exact = plane.neighbour_cdf(order=3, density=disc.paper.DENSITY, distance=230)
    assert (counts >= 3).mean() == pytest.approx(exact, abs=0.04)


def test_the_lattice_falls_to_three_rows_with_two_parts_and_to_nothing_with_one():
    explorer = planner.explorer()
    rows = [value for x in (147, 440, 733) for y in (95, 285, 475, 665) for value in (x, y)]
    assert "is 0.91 times" in explorer.set(parts=2, stations=rows).shown.reading
    assert "beaten" in explorer.shown.reading
    rng = np.random.default_rng(1)
    for spread in [1, 3, 10, 30, 300] * 10:
        nudged = (planner.LATTICE + rng.normal(0, spread, 24)).round() % 760
        assert "beaten" not in explorer.set(parts=1, stations=nudged.tolist()).shown.reading
    city = plane.Stations(np.reshape(rows, (-1, 2)), width=880, height=760, client="anywhere")
    found = plane.layout_cost("coded", parts=2, layout=city, exponent=2, max_distance=1e4, seed=1)
    mean = explorer.set(parts=2, stations=rows).shown.table["mean cost (m²)"]
    assert abs(mean - found.mean) < 3 * found.standard_error


@pytest.mark.parametrize("number", range(len(sending.PUZZLES)))
def test_no_mixtures_solve_a_puzzle_in_fewer_packets_than_ecc(number):
    puzzle, fewest = sending._puzzle(number), sending.fewest(number)
    mixtures = range(1, 2 ** (puzzle.files * puzzle.fragments))

    def solved(sent):
        return all(puzzle.wanted(relay) <= puzzle.known(relay, sent) for relay in sending.RELAYS)

    assert not any(map(solved, combinations(mixtures, fewest - 1)))
    assert any(map(solved, combinations([m for m in mixtures if m.bit_count() <= 2], fewest)))


def test_each_puzzle_keeps_its_own_packets():
    explorer = sending.explorer()
    explorer.actions.press("Send")
    assert "The packet is empty" in explorer.problem.value
    for fragment in ("A₂", "B₁"):
        press(explorer, fragment).actions.press("Send")
    assert "with 2 packets. It can be done with 1" in explorer.shown.reading
    explorer.set(puzzle=2).actions.press("Take one back")
    assert explorer.shown.table["you sent"] == []
    assert explorer.set(puzzle=0).shown.table["you sent"] == ["A₂", "B₁"]


@pytest.mark.parametrize("count", ["Y", "J", "K_B", "K_W", "K_2", "Z"])
def test_the_rounds_pile_up_under_the_law(count):
    table = bins.explorer().set(count=count).shown.table
    assert np.abs(table["simulated"] - table["exact"]).max() < 0.035


def test_a_round_thrown_ball_by_ball_is_the_round_thrown_at_once():
    slow, quick = bins.one_colour(), bins.one_colour()
    for _ in range(16):
        slow.actions.press("Throw 1 ball")
    for _ in range(2):
        quick.actions.press("Finish a round")
    assert slow.picture.marks == quick.picture.marks and slow.values["rounds"] == 2
    assert slow.shown.table["simulated"].sum() == pytest.approx(0.02)


def test_counting_the_lit_sets_gives_equation_3():
    explorer = colours.explorer()
    for occupied, taken in product((1, 3, 6), [(0,), (6,), (0, 1, 5), (2, 3, 4, 6)]):
        law = edge.two_colour_pmf(files=7, occupied=occupied, requests=4)
        black = set(range(occupied))
        chance = explorer.set(occupied=occupied, taken=taken).shown.table["chance"]
        assert chance == pytest.approx(law[len(black - set(taken)), len(set(taken) - black)])


def test_a_relay_is_said_to_cancel_only_when_it_does():
    def words(card):
        return render.marks_svg(card.shown.plots[0])

    card = sending.explorer().set(sent=(0b0010,))  # A₂, which only white holds
    assert words(card).count("It hears") == words(card).count("It cancels") == 1
    card.set(sent=(0b0110,))  # A₂ ⊕ B₁
    assert words(card).count("It cancels") == 2 and "unlocked" not in card.shown.reading
    assert "unlocked an earlier one" in card.set(sent=(0b1010, 0b0010)).shown.reading


def test_the_evenings_fail_as_often_as_the_lesson_says():
    loads = evenings.explorer().choose("Show the answer").shown.table["load"]
    assert 0.45 < (loads > 51).mean() < 0.52 and 0.005 < (loads > 56).mean() < 0.015
    assert (loads > 55).mean() > 0.03


def test_feeding_the_tallest_bar_reaches_the_best_plan():
    copies = np.ones(4, int)
    while copies.sum() < sharing.NODES:
        copies[np.argmax(sharing._prices(copies) - sharing._prices(copies + 1))] += 1
    assert "That is the best" in sharing.explorer().set(copies=copies.tolist()).shown.reading
    ideal = grid.optimal_replication(sharing.WANTED, nodes=sharing.NODES, cache=1).density
    assert np.abs(copies - sharing.NODES * ideal).max() < 0.5


def test_the_last_copy_stays_and_twice_the_copies_do_not_halve_the_hops():
    assert "With 1 copy" in press(placing.funnel(), "column 2, row 2").shown.reading
    opening = placing.diamonds().shown.table["mean hops"][1]
    # At best, 4 copies have 16 nodes at one hop, 32 at two, and the other 12 at three.
    assert opening / 2 < (16 + 2 * 32 + 3 * 12) / 64


def test_single_copies_come_early_and_a_steep_law_keeps_the_cost_low_until_the_end():
    assert room._best(room.PLACES // 2, 0.8).once > 0 == room._best(64, 0.8).once
    costs = [room._best(files, 2).cost for files in (448, 512)]
    assert costs[0] < 15 / 3 and costs[1] == pytest.approx(15)
