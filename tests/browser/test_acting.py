"""What the learner does in the figures, by mouse, by finger and by keyboard alone."""

import re

import pytest
from playwright.sync_api import expect
from support.hosting import open_page

PHONE = {"width": 375, "height": 667}


class Mouse:
    def __init__(self, page):
        self.page = page

    def figure(self, title):
        self.card = self.page.locator(".ck-explorer", has_text=title).first
        self.card.scroll_into_view_if_needed()

    def button(self, name):
        return self.card.get_by_role("button", name=re.compile(f"^{name}")).first

    def reads(self, text):
        expect(self.card.locator(".ck-reading")).to_contain_text(text)

    def press(self, *names):
        for name in names:
            self.button(name).click()

    def choose(self, label):
        self.card.get_by_label(label).check()

    def path(self, name, right, up):
        """From a grip's centre to the edge of its panel, which is past the end of its range."""
        grip = self.button(name)
        grip.evaluate("grip => grip.scrollIntoView({block: 'center', inline: 'center'})")
        box, panel = grip.bounding_box(), grip.locator("..").bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        to_x = x if not right else panel["x"] + panel["width"] * (right > 0)
        to_y = y if not up else panel["y"] + panel["height"] * (up < 0)
        return [(x + (to_x - x) * n / 8, y + (to_y - y) * n / 8) for n in range(9)]

    def drag_to_the_end(self, name, right=0, up=0):
        start, *rest = self.path(name, right, up)
        self.page.mouse.move(*start)
        self.page.mouse.down()
        for point in rest:
            self.page.mouse.move(*point)
        self.page.mouse.up()


class Finger(Mouse):
    def press(self, *names):
        for name in names:
            self.button(name).tap()

    def drag_to_the_end(self, name, right=0, up=0):
        screen = self.page.context.new_cdp_session(self.page)
        for n, (x, y) in enumerate(self.path(name, right, up)):
            kind = "touchMove" if n else "touchStart"
            screen.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            )
            self.page.wait_for_timeout(5)  # a flick, which must not cost the next tap
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


class Keyboard(Mouse):
    def reach(self, name):
        """A key is reached as a reader would: from its panel's one Tab stop, by the arrows."""
        target = self.button(name)
        if "ck-press" not in target.get_attribute("class"):
            assert target.evaluate("button => button.tabIndex") == 0
            return target.focus()
        target.locator("..").locator("[tabindex='0']").focus()
        for _ in range(20):
            here, there = self.page.locator(":focus").bounding_box(), target.bounding_box()
            right, down = there["x"] - here["x"], there["y"] - here["y"]
            if abs(down) > 2:
                self.page.keyboard.press("ArrowDown" if down > 0 else "ArrowUp")
            elif abs(right) > 2:
                self.page.keyboard.press("ArrowRight" if right > 0 else "ArrowLeft")
            else:
                break
        expect(target).to_be_focused()

    def press(self, *names):
        for name in names:
            self.reach(name)
            self.page.keyboard.press("Enter")

    def choose(self, label):
        self.card.get_by_label(label).press("Space")

    def drag_to_the_end(self, name, right=0, up=0):
        self.reach(name)
        arrow = {(1, 0): "Right", (-1, 0): "Left", (0, 1): "Up", (0, -1): "Down"}[right, up]
        for _ in range(24):
            self.page.keyboard.press(f"Shift+Arrow{arrow}")


def lesson_1(learner):
    learner.figure("Fetch the file yourself")
    learner.press("coded cache at 100", "coded cache at 200", "coded cache at 300")
    learner.reads("useless: it is just the XOR of the packets from 100 m and 200 m")
    expect(learner.card.locator(".ck-marks").last).to_contain_text("= 0000")
    learner.press("coded cache at 400")
    learner.reads("Coded: the whole file, within 400 m")
    expect(learner.button("coded cache at 400")).to_have_attribute("aria-pressed", "true")
    learner.figure("Roll the paired dice")
    learner.press(*["Roll the die"] * 8)
    learner.reads("Over 1 search, coding won 1")
    learner.press("Play 100")
    learner.reads(re.compile(r"Over 100 searches, .* lost 0"))


def lesson_2(learner):
    learner.figure("Grow the disc")
    learner.reads("holds 0 caches")
    learner.drag_to_the_end("Edge of the disc", right=1)
    learner.reads(re.compile("Uncoded: done.* Coded: done"))
    learner.figure("Two areas, one curve")
    learner.drag_to_the_end("Cut", right=-1)
    learner.reads("leaves 0% of it on the left")


def lesson_3(learner):
    learner.figure("Count the disc")
    learner.reads("D(3) > δ")
    learner.drag_to_the_end("Edge of the disc", right=1)
    learner.reads(re.compile(r"δ = 400 m.* D\(3\) ≤ δ"))
    learner.drag_to_the_end("Cut", right=-1)
    learner.reads("holds 0 caches")


def lesson_4(learner):
    learner.figure("Beat the lattice")
    learner.reads("dearer than a Poisson layout")
    learner.drag_to_the_end("Station 1\\.", up=-1)
    learner.drag_to_the_end("Station 8\\.", right=1)
    learner.reads("cheaper than a Poisson layout")
    learner.figure("Jensen's chord")
    learner.drag_to_the_end("One half", right=-1)
    learner.reads("m = 0 and half 3, then 52.5% find no station")


def lesson_5(learner):
    learner.figure("Be the satellite")
    learner.press("A₂", "B₂", "Send")
    learner.reads("Black is stuck with 2 unknowns, and white had it already")
    learner.press("Take one back", "A₂", "B₁", "Send")
    learner.reads("All are served, with 1 packet. No delivery is shorter")


def lesson_6(learner):
    learner.figure("One ball, then a hundred rounds")
    learner.press("Throw 1 ball")
    learner.reads("Round 1 has 1 of its 8 balls")
    learner.press("Play 100")
    learner.reads("Your 100 rounds average 5.")
    learner.figure("Where can white go?")
    learner.press("bin 1,")
    learner.reads("Kʙ = 1 and Kᴡ = 2, as do 18 of the 35")


def lesson_7(learner):
    learner.figure("One evening after another")
    learner.press("Next evening", "Next evening")
    learner.drag_to_the_end("Capacity", up=-1)
    learner.reads("A capacity of 42 fails on 2 of 2 evenings")
    expect(learner.card.locator(".ck-marks").first).to_contain_text("OUTAGE")
    learner.press("Play 100")
    learner.drag_to_the_end("Capacity", up=1)  # while it plays
    learner.reads("A capacity of 60 fails on 0 of 100 evenings")


def lesson_9(learner):
    learner.figure("Count the hops")
    learner.press("column 1, row 1")
    learner.reads("Grid 1 has 7 copies")
    learner.figure("Share out the copies")
    learner.drag_to_the_end("Copies of file A", up=1)
    learner.reads("All places are taken")


def lesson_10(learner):
    learner.figure("Heat up the links")
    learner.choose("5 × 5")
    learner.reads("The worst link carries 6.")
    learner.press("column 5, row 4", "column 2, row 5", "column 4, row 1", "column 1, row 2")
    learner.reads(re.compile(r"With 5 copies, .* The worst link carries 1\.$"))


def lesson_11(learner):
    learner.figure("Fill the caches")
    learner.drag_to_the_end("Files in the library", right=1)
    learner.reads("KN − M = 0 places, and 512 files have a single copy. The cost is 15.00")


def lesson_14(learner):
    learner.figure("Be the cache")
    learner.reads("Request 5 is for D")
    learner.press("Evict C")
    learner.reads("Request 8 is for E")
    learner.figure("How long does a file stay?")
    learner.press("Another trial")
    learner.reads("In 2 trials")


def lesson_15(learner):
    learner.figure("One packet for three")
    learner.press("A₂₃", "B₁₃", "C₁₂")
    learner.reads("gives 3 of the 3 users")
    learner.figure("A packet for every team")
    learner.press("user 1 wants A")
    learner.reads("The users read “star cluster”, “wave breaker”")


LESSONS = {
    "01-why-coding": lesson_1,
    "02-cost-and-miss": lesson_2,
    "03-derivations": lesson_3,
    "04-cities": lesson_4,
    "05-one-packet": lesson_5,
    "06-balls-and-bins": lesson_6,
    "07-backhaul": lesson_7,
    "09-copies": lesson_9,
    "10-torus": lesson_10,
    "11-scaling": lesson_11,
    "14-learning": lesson_14,
    "15-many-users": lesson_15,
}


@pytest.mark.slow
@pytest.mark.parametrize("hand", [Mouse, Keyboard])
@pytest.mark.parametrize("name", LESSONS)
def test_the_learner_makes_the_key_move(page, server, name, hand):
    page.set_viewport_size({"width": 1366, "height": 650})
    open_page(page, server.page(name))
    LESSONS[name](hand(page))
    expect(page.locator(".ck-problem p")).to_have_count(0)


@pytest.mark.slow
@pytest.mark.parametrize("page", [{"has_touch": True, "viewport": PHONE}], indirect=True)
@pytest.mark.parametrize("name", LESSONS)
def test_a_finger_makes_it_too_and_every_control_has_its_picture_in_sight(page, server, name):
    open_page(page, server.page(name))
    LESSONS[name](Finger(page))
    assert page.evaluate(OUT_OF_SIGHT) == []


# Scrolls each control to the foot of the screen, and lists those whose picture is then cut off.
OUT_OF_SIGHT = """() => [...document.querySelectorAll(".ck-controls > :not(.ck-progress)")]
  .filter((control) => {
    if (!control.checkVisibility()) return false;
    control.scrollIntoView({ block: "end" });
    const picture = control.closest(".ck-card").querySelector(".ck-panels").getBoundingClientRect();
    return picture.top < 0 || picture.bottom > control.getBoundingClientRect().top + 1;
  })
  .map((control) => control.textContent)"""


def test_motion_pauses_and_is_kept_and_reduced_motion_skips_it(page, server):
    learner, name = Mouse(page), "07-backhaul"
    open_page(page, server.page(name))
    learner.figure("One evening after another")
    learner.press("Play 100")
    learner.reads(re.compile(r"Evening ([3-9]|\d\d) "))
    learner.press("Pause")
    expect(learner.button("Play 100")).to_be_visible()
    page.wait_for_timeout(500)
    paused = learner.card.locator(".ck-reading").inner_text()
    page.wait_for_timeout(1000)
    assert learner.card.locator(".ck-reading").inner_text() == paused
    assert "Evening 100 " not in paused

    page.emulate_media(reduced_motion="reduce")
    open_page(page, server.page(name))
    learner.figure("One evening after another")
    learner.reads(paused)
    learner.card.locator(".ck-reading").evaluate(
        """it => new MutationObserver(() => (window.seen ??= new Set()).add(it.textContent))
             .observe(it, { childList: true })"""
    )
    learner.press("Play 100")
    learner.reads("Evening 100 ")
    assert page.evaluate("window.seen.size") == 1
