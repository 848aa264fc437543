"""Slider to pixels, for every explorer, against the same figure under plain `interact`.

Both are on the lesson's own page, in one kernel. The clock runs in the browser, from a key press
to the frame after the new picture is decoded. Every slider takes its turn, through new values.
LESSONS=05,12 in the environment picks out lessons.
"""

import os
import tempfile
from pathlib import Path
from statistics import median

import nbformat
from support import hosting, lessons

MOVES = 12
WORST, MEDIAN = 6, 8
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


def latency(page, card):
    """The median time of a move in milliseconds."""
    card.scroll_into_view_if_needed()
    page.wait_for_timeout(500)
    page.wait_for_selector(
        ".ck-running", state="detached"
    )  # lets the simulation that starts on sight finish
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


def ratios_on(page, server, name):
    hosting.open_page(page, server.page(name))
    titles, seen = page.locator(".pair > .widget-label").all_text_contents(), set()
    for card in page.locator(".ck-explorer:has(.noUi-handle):visible").all():
        title = card.locator(".ck-title").inner_text()
        if title not in seen:
            seen.add(title)
            pair = page.locator(".pair").nth(titles.index(title))
            ours, plain = latency(page, card), latency(page, pair)
            print(f"{name[:2]} {title[:50]:50} {ours:5.0f} ms {plain:5.0f} ms {plain / ours:5.1f}×")
            yield plain / ours
    page.goto("about:blank")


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
            print(f"{'':53} explorer interact  ratio")
            ratios = [ratio for name in names for ratio in ratios_on(page, server, name)]
    print(
        f"worst {min(ratios):.1f}× (target {WORST}×), median {median(ratios):.1f}× (target "
        f"{MEDIAN}×)"
    )
    return min(ratios) >= WORST and median(ratios) >= MEDIAN
