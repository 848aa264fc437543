"""Each task's visible checks catch its likely wrong solutions, and pass other right ones."""

import functools
import json

import pytest

from caching_kit.app.folders import lab_masters
from caching_kit.app.unsolved import unsolved
from caching_kit_exercises.labs import CheckFailed

MASTERS = {master.stem: master for master in lab_masters()}

# For each task: code of the model solution, the slip in its place, and words of the hint it earns.
SLIPS = {
    ("lab1-plane", 1): [
        ("np.sqrt(rng.random(caches))", "rng.random(caches)", "a quarter of the area"),
        ("np.pi * radius**2", "radius**2", "disc's area"),
        ("np.pi * radius**2", "2 * np.pi * radius", "disc's area"),
        ("rng.poisson(", "round(", "is Poisson"),
        ("rng.poisson(density * np.pi * radius**2)", "3 + (rng.random() < 0.14)", "can be 0"),
        ("np.sort(", "(", "nearest cache comes first"),
        ("np.sort(", "sorted(", "NumPy array"),
    ],
    ("lab1-plane", 2): [
        ("first.values()", "first", "position"),
        ("first.setdefault(label, position)", "first[label] = position", "first appears"),
        ("enumerate(labels)", "enumerate(labels, 1)", "from 0"),
        ("list(first.values())", "[first[label] for label in sorted(first)]", "rising order"),
        ("label, position)", "label, labels.index(label))", "NumPy array"),
        ("    first = {}", "    first = {}\n    if not labels: return []", "truth value"),
        ("list(first.values())", "np.array(list(first.values()))", "plain list"),
        ("list(first.values())", "tuple(first.values())", "plain list"),
    ],
    ("lab1-plane", 3): [
        ("append(position)", "append(vector)", "positions"),
        ("while rest", "if rest", "one step"),
        ("] = rest", "] = 1 << rest.bit_length() - 1", "XOR"),
        ("if rest:", "if rest or not position:", "zero vector"),
        ("int(vector)", "vector", "NumPy's integers"),
        ("int(vector)", "int(vector) % 256", "16 bits"),
        ("return contacts", "return np.array(contacts)", "plain list"),
    ],
    ("lab1-plane", 4): [
        ("return found", "return distances[contacts]", "Always return `parts`"),
        ("np.full(parts, np.inf)", "np.full(parts, float(radius))", "np.inf"),
        ("integers(parts,", "integers(1, parts,", "from 0 to k − 1"),
        ("integers(1, 2**parts,", "integers(2**parts,", "zero left out"),
        ("integers(1, 2**parts,", "integers(1, 2**parts - 1,", "last one let in"),
        ("2**parts", "2 * parts", "2**k − 1"),
        ("distances[contacts]", "distances[: len(contacts)]", "not always the nearest"),
        ("return found", "return found + found[-1] * (found[-1] > radius)", "still keeps"),
        ("return found", "return found[::-1]", "come first"),
    ],
    ("lab1-plane", 5): [
        ("np.minimum(distances, max_distance)", "np.array(distances)", "Cap each"),
        ("np.minimum(distances, max_distance)", "np.nan_to_num(distances, posinf=0)", "missing"),
        (" ** exponent).sum(axis=1)", ").sum(axis=1) ** exponent", "then add up"),
        (".sum(axis=1)", ".mean(axis=1)", "add up"),
        (" / np.sqrt(trials)", "", "root of `trials`"),
        ("np.sqrt(trials)", "trials", "root of `trials`"),
        ("** exponent", "** 2", "`exponent`"),
        ("fetch(strategy,", "fetch('uncoded',", "`strategy`"),
    ],
    ("lab1-plane", 6): [
        ("miss += poisson * rank.sum()", "miss += poisson * rank.sum() * (n > 0)", "n = 0"),
        ("np.pi * radius**2", "radius**2", "empty disc"),
        ("(2.0 ** np.arange(parts) - 1)", "(2.0 ** np.arange(parts) - 1) / 2", "vectors drawn"),
        ("range(400)", "range(20)", "long enough"),
    ],
    ("lab2-edge", 1): [
        ("len(single),", "len(black) + len(white),", "one file"),
        ("len(black - white), len(white - black)", "len(black), len(white)", "A pair needs"),
        ("min(len(black - white), len(white - black))", "len(white - black)", "A pair needs"),
        ("min(", "max(", "A pair needs"),
        ("len(both - single)", "len(both)", "nobody else"),
        ("len(both - single)", "len(both - white)", "nobody else"),
        ("len(single),", "len(single | both),", "only in K_2"),
        ("len(white - black)", "len(white - black - both)", "only in K_2"),
        ("set(black), set(white),", "set(black + white[:0]), set(white),", "NumPy arrays"),
    ],
    ("lab2-edge", 2): [
        ("(files - cache) * single", "cache * single", "Fact 1"),
        ("max(files - 2 * cache, 0)", "(files - 2 * cache)", "never less than none"),
        ("max(files - 2 * cache, 0)", "(files - cache)", "Fact 2"),
        (" * grey", " * (grey > 0)", "each of the K_2"),
        (" * pairs", "", "each of the Z"),
        (" * pairs", " * pairs * 2", "Fact 3"),
        ("min(cache, files - cache)", "(files - cache)", "Fact 3"),
        ("min(cache, files - cache)", "cache", "M > N/2"),
        ("min(cache, files - cache)", "min(cache, files / 2)", "M > N/2"),
    ],
    ("lab2-edge", 3): [
        ("np.array(sent) / files", "np.array(sent)", "in files"),
        ("np.array(sent) / files", "np.mean(sent) / files", "each evening"),
        ("np.array(sent) / files", "np.array(sent) // files", "in files"),
        ("integers(files,", "integers(1, files,", "any of the N"),
        ("integers(files, size=users)", "choice(files, users, replace=False)", "even the same"),
        ("size=users", "size=max(users, 1)", "may be empty"),
    ],
    ("lab2-edge", 4): [
        ("return law", "return law[: requests + 1]", "an entry for each"),
        ("law[0] = 1", "law[1] = 1", "j = 0"),
        ("range(requests)", "range(requests - 1)", "from the last"),
        ("+ 1) / files", "+ 1) / (files + 1)", "j/N"),
        ("+ 1) / files", "+ 1) / max(requests, 1)", "fewer requests"),
        ("range(requests)", "range(min(requests, files))", "or more"),
        ("return law", "return law.round(6)", "lose their digits"),
    ],
    ("lab2-edge", 5): [
        ("> capacity", ">= capacity", "just fits"),
        ("capacity * files", "capacity", "in files"),
        ("y + w - o,", "y + w,", "one file or two"),
        ("min(y, w) - o)", "min(y, w))", "Z not at all"),
        ('packets("ecc"', 'packets("mds"', "Z not at all"),
        ("occupancy(white, files)", "occupancy(black, files)", "their own law"),
        ("range(min(black, files) + 1)", "range(1, min(black, files) + 1)", "no users"),
        ("range(min(white, files) + 1)", "range(white + 1)", "more users"),
    ],
    ("lab2-edge", 6): [
        ("return low", "return low - 1", "first M"),
        ("<= target", ">= target", "first M"),
        ("0, files", "1, files", "return 0"),
        ("0, files", "0, files - 1", "return N"),
    ],
    ("lab3-grid", 1): [
        (" - 1))", "))", "costs nothing"),
        ("np.sqrt(density)", "density**0.5", "plain lists"),
        ("np.sqrt(density)", "np.array(density)", "root"),
        ("np.sum(", "np.mean(", "weigh each"),
        ("np.sqrt(density)", "np.sqrt(d := np.asarray(density, float), out=d)", "in place"),
    ],
    ("lab3-grid", 2): [
        ("(2 / 3)", "0.5", "power 2/3"),
        ("range(100)", "range(12)", "seven digits"),
        ("np.clip(middle * weights, 1 / nodes, 1)", "(middle * weights)", "Clip before"),
        ("1 / nodes", "0", "below 1/N"),
        ("nodes, 1)", "nodes, None)", "above 1"),
        ("np.asarray(popularity)", "np.sort(popularity)[::-1]", "given order"),
        ("1 / weights.min()", "10", "a large c"),
        (" ** (2 / 3)", "\n    weights **= 2 / 3", "in place"),
    ],
    ("lab3-grid", 3): [
        ("return copies", "return copies.astype(float)", "integers"),
        ("return copies", "return np.round(wanted).astype(int)", "Round down"),
        ("copies - wanted", "wanted - copies", "lost the most"),
        ("copies - wanted", "-wanted", "lost the most"),
        ("(copies - wanted)[:spare]", "(wanted - copies)[-spare:]", "left over"),
        ("round(wanted.sum())", "nodes", "need not be 1"),
        ("round(wanted.sum())", "int(wanted.sum())", "a hair short"),
    ],
    ("lab3-grid", 4): [
        ("np.zeros(", "np.ones(", "0 hops"),
        ("axis in (0, 1)", "axis in (0, 1, (0, 1))", "diagonally"),
        ("dtype=int", "dtype=float", "integers"),
        ("return hops", "return hops.tolist()", "NumPy array"),
        ("holds.copy()", "holds", "a copy of it"),
        (
            "return hops",
            "return sum(abs(np.indices(holds.shape).T - np.argwhere(holds)[0]).T)",
            "wrap",
        ),
        ("return hops", "return hops.T", "first index"),
        ("while not reached.all()", "for _ in range(4)", "many hops"),
    ],
    ("lab3-grid", 5): [
        ("rng.permutation(side**2)", "rng.integers(side**2 + 9, size=side**2)", "same node"),
        ("share * ", "1 / len(copies) * ", "Weigh each"),
        (".mean()", ".sum() / max(side**2 - number, 1)", "those with a copy"),
        ("rng.permutation(", "np.arange(", "equally likely"),
    ],
    ("lab3-grid", 6): [
        ("range(hops.max(), 0, -1)", "range(1, hops.max() + 1)", "farthest"),
        (" / ways", "", "split evenly"),
        ("sent if step == 1 else arrived", "sent", "link to x + 1"),
        ("loads[1], loads[0]", "loads[0], loads[1]", "link to x + 1"),
        ("loads[1], loads[0]", "loads[1], np.roll(loads[0], 1, 0)", "row y + 1"),
        ("-step, axis) < hops", "-step, axis) <= hops", "split evenly"),
    ],
}
SIMULATORS = [("lab1-plane", 4), ("lab1-plane", 5)]
# Right in another way than the model's. The whole lab must still pass.
OTHER_WAYS = {
    "lab1-plane": [
        ("radius * np.sqrt(rng.random(caches))", "radius * rng.random((2, caches)).max(axis=0)"),
        ("list(first.values())", "np.array(list(first.values()), dtype=int)"),
        ("return found", "return list(found)"),
        ("ddof=1", "ddof=0"),
    ],
    "lab2-edge": [
        (".tolist()", ""),
        ("return law", "return list(law)"),
        ("middle = (low + high) // 2", "middle = low"),
    ],
    "lab3-grid": [
        ("return np.sum(", "plt.grid(True)\n    plt.close()\n    return np.sum("),
        ("return copies", "return copies.tolist()"),
        ("return loads[1], loads[0]", "return loads[::-1]"),
    ],
}


def sources(text):
    cells = [cell for cell in json.loads(text)["cells"] if "nbgrader" in cell["metadata"]]
    return {cell["metadata"]["nbgrader"]["grade_id"]: "".join(cell["source"]) for cell in cells}


@functools.cache
def solved_and_handed_out(lab):
    return sources(MASTERS[lab].read_text(encoding="utf-8")), sources(unsolved(MASTERS[lab]))


def test_every_task_has_slips():
    assert {(lab, n) for lab in MASTERS for n in range(1, 7)} == SLIPS.keys()


@pytest.mark.parametrize(
    ("lab", "task", "right", "wrong", "hint"),
    [
        pytest.param(*task, *slip, marks=[pytest.mark.slow] * (task in SIMULATORS))
        for task, slips in SLIPS.items()
        for slip in slips
    ],
)
def test_a_slip_fails_its_own_visible_checks_with_a_fitting_hint(lab, task, right, wrong, hint):
    solved, handed_out = solved_and_handed_out(lab)
    namespace = {}
    for name in ["setup", *(f"task{n}" for n in range(1, task))]:
        exec(solved[name], namespace)
    if (lab, task) == ("lab3-grid", 6):
        exec(handed_out["check4"], namespace)  # it defines `torus`
    assert right in solved[f"task{task}"]
    exec(solved[f"task{task}"].replace(right, wrong), namespace)
    with pytest.raises(CheckFailed) as caught:
        exec(handed_out[f"check{task}"], namespace)
    assert hint in str(caught.value).partition("\nHint: ")[2]


@pytest.mark.slow
@pytest.mark.parametrize("lab", MASTERS)
@pytest.mark.parametrize("changed", [False, True], ids=["model", "another way"])
def test_right_work_passes_every_check(lab, changed, capsys, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    solved, _ = solved_and_handed_out(lab)
    code = "\n".join(it for name, it in solved.items() if name not in ("experiment", "conclusion"))
    for model, other in OTHER_WAYS[lab] * changed:
        assert model in code
        code = code.replace(model, other)
    exec(code, {})
    assert capsys.readouterr().out.count("All of these checks passed.") == 6
