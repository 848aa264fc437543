"""Slider to pixels, for every explorer, against the same figure under plain `interact`.

Both are on the lesson's own page, in one kernel, and the clocks run in the browser. A key press is
timed to the frame after the new picture is decoded. In a drag the pointer moves on every frame, and
we take the time from one new picture to the next.
LESSONS=05,12 in the environment picks out lessons.
"""

import os
import tempfile
from pathlib import Path
from statistics import median

import nbformat
import numpy as np
from support import hosting, lessons

MOVES = 12
WORST, MEDIAN = 5, 8
FRAME_MS = 1000 / 60
TIME_A_MOVE = """async ([card, handle, key]) => {
  const pictures = () => [...card.querySelectorAll("img")];
  const drawn = () => [...pictures(), ...card.querySelectorAll(".ck-marks > svg")];
  const before = new Set(drawn());
  const changed = new Promise((resolve) => {
    const watch = new MutationObserver(() => {
      if (drawn().every((picture) => before.has(picture))) return;
      watch.disconnect();
      resolve(true);
    });
    watch.observe(card, { subtree: true, childList: true });
    setTimeout(resolve, 2000, false);
  });
  const start = performance.now();
  handle.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  if (!(await changed)) return null;
  const loading = pictures().filter((image) => !before.has(image) || !image.complete);
  await Promise.allSettled(loading.map((image) => image.decode()));
  await new Promise(requestAnimationFrame);
  await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - start;
}"""


TIME_A_DRAG = """async ([card, handle, x, y, right, up]) => {
  const drawn = () => [...card.querySelectorAll("img, .ck-marks > svg")];
  const grip = handle.matches(".ck-grip");
  const times = [], start = performance.now();
  let before = new Set(drawn());
  for (let frame = 1; times.length < 4 || performance.now() - start < 1200; frame++) {
    const share = Math.abs(((frame + 11) % 22) - 11) / 11; // out and back, in 22 frames
    const at = { clientX: x + share * right, clientY: y - share * up, buttons: 1, bubbles: true };
    handle.dispatchEvent(new PointerEvent(grip ? "pointermove" : "mousemove", at));
    await new Promise(requestAnimationFrame);
    if (drawn().some((picture) => !before.has(picture))) times.push(performance.now());
    before = new Set(drawn());
    if (performance.now() - start > 10000) throw new Error("the picture does not follow the drag");
  }
  return (times.at(-1) - times[0]) / (times.length - 1);
}"""


def settle(page, card):
    card.scroll_into_view_if_needed()
    page.wait_for_timeout(500)
    page.wait_for_selector(
        ".ck-running", state="detached"
    )  # lets the simulation that starts on sight finish


def drag(page, card, selector=".finest .noUi-handle"):
    """Milliseconds between pictures, while a slider sweeps its track or a grip goes 110 pixels."""
    settle(page, card)
    handle = card.locator(selector).first
    handle.hover()
    box = handle.bounding_box()
    way = [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, 110, 110]
    if "finest" in selector:
        track = card.locator(".finest .noUi-base").bounding_box()
        way = [track["x"], way[1], track["width"], 0]
    page.mouse.down()
    time = page.evaluate(TIME_A_DRAG, [card.element_handle(), handle.element_handle(), *way])
    page.mouse.up()
    return time


def latency(page, card):
    """The median time of a key press in milliseconds."""
    settle(page, card)
    handles, element, times = (
        card.locator(".noUi-handle").element_handles(),
        card.element_handle(),
        [],
    )
    for handle in handles:
        key = "ArrowRight"
        for _ in range(-(-MOVES // len(handles))):
            now = handle.get_attribute("aria-valuenow")
            if now == handle.get_attribute("aria-valuemax"):
                key = "ArrowLeft"
            elif now == handle.get_attribute("aria-valuemin"):
                key = "ArrowRight"
            times.append(page.evaluate(TIME_A_MOVE, [element, handle, key]))
            page.wait_for_timeout(50)
    return median(time for time in times if time is not None)


def times_on(page, server, name):
    """For each measure of each explorer: the measure, our time and that of `interact`."""
    hosting.open_page(page, server.page(name))
    page.locator(".ck-fold").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    page.locator(".ck-veiled").evaluate_all(
        "all => all.forEach(it => it.classList.remove('ck-veiled'))"
    )
    cards = page.locator(".ck-explorer").all()
    for title, card in {one.locator(".ck-title").inner_text(): one for one in cards[::-1]}.items():
        for measure, kind, ours, plain in MEASURES:
            titles = page.locator(f".{kind} > .widget-label").all_text_contents()
            if title in titles:
                times = (
                    ours(page, card),
                    plain(page, page.locator(f".{kind}").nth(titles.index(title))),
                )
                print(f"{name[:2]} {title[:44]:44} {measure:11} {row(*times)}", flush=True)
                yield measure, *times
    page.goto("about:blank")


def row(ours, plain):
    frames = [f"{time:4.0f} ms = {time / FRAME_MS:4.1f} frames" for time in (ours, plain)]
    return f"{frames[0]}, against {frames[1]}: {plain / ours:4.1f}×"


MEASURES = [
    ("grip drag", "for-grip", lambda page, card: drag(page, card, ".ck-grip"), drag),
    ("key press", "for-sliders", latency, latency),
    ("slider drag", "for-sliders", drag, drag),
]


def main():
    names = [
        name
        for name in lessons.LESSONS
        if name.startswith(tuple(os.environ.get("LESSONS", "").split(",")))
    ]
    tests = str(Path(__file__).parents[1])
    baseline = f"import sys; sys.path.append({tests!r})\nfrom support.baseline import show; show()"
    with tempfile.TemporaryDirectory() as folder, hosting.chromium() as browser:
        for name in names:
            notebook = lessons.read(name)
            notebook.cells.append(nbformat.v4.new_code_cell(baseline))
            nbformat.write(notebook, Path(folder, f"{name}.ipynb"))
        with hosting.folder_server(folder) as server:
            for name in names:  # so that no page is being made while we measure
                hosting.fetch(server.page(name))
            page = browser.new_page(viewport={"width": 1280, "height": 900})
            found = [one for name in names for one in times_on(page, server, name)]
    met = True
    for measure in dict.fromkeys(one[0] for one in found):
        ours, plain = np.array([times for kind, *times in found if kind == measure]).T
        ratios = plain / ours
        print(
            f"{measure}, {len(ours)} cards: median {np.median(ratios):.1f}× (target {MEDIAN}×), "
            f"worst {ratios.min():.1f}× (target {WORST}×, {(ratios < WORST).sum()} under it). "
            f"Median times {row(np.median(ours), np.median(plain))}"
        )
        met &= np.median(ratios) >= MEDIAN and ratios.min() >= WORST
    return bool(met)
