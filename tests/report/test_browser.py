"""The report in headless Chromium, used as a reader would."""

from contextlib import contextmanager

import numpy as np
import pytest

from tests.report.conftest import LEG, TITLE

EYE = "view._fullLayout.scene._scene.getCamera().eye"
POSE = """({
    top: view.data[0].x.concat(view.data[0].y),
    water: view.data[2].z,
    cursor: histories.layout.shapes[0].x0,
})"""
# What reaches beyond the window, or scrolls inside itself.
CUT = """[...document.querySelectorAll('table, td, pre, img, .card')].filter((each) =>
    each.getBoundingClientRect().right > document.documentElement.clientWidth + 1
    || each.scrollWidth > each.clientWidth + 1).map((each) => each.outerHTML.slice(0, 80))"""


@contextmanager
def opened(browser, results, **options):
    """The page, which must neither complain nor ask for anything."""
    page = browser.new_page(viewport={"width": 1280, "height": 800}, **options)
    page.set_default_timeout(120_000)
    address, faults = (results.path / "report.html").as_uri(), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda r: r.url.startswith((address, "data:")) or faults.append(r.url))
    page.goto(address)
    yield page
    page.close()
    assert faults == []


def middle_of_view(page):
    view = page.locator("#view[data-ready]")
    view.scroll_into_view_if_needed()
    box = view.locator("canvas").first.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


@pytest.mark.slow
def test_the_view_names_a_member_turns_zooms_and_replays(browser, frame):
    with opened(browser, frame) as page:
        x, y = middle_of_view(page)
        page.mouse.move(x, y - 90)
        page.mouse.move(x + 1, y - 80, steps=3)
        page.wait_for_function("pointed.textContent.startsWith('Member')")
        assert page.inner_text("#pointed").startswith(f"Member '{LEG}': Utilisation 0.")
        assert page.title() == page.inner_text("h1") == TITLE
        assert page.evaluate("[window.hacked, document.querySelector('[src=x], [href=x]')]") == [
            None,
            None,
        ]

        def eye():
            return np.array([page.evaluate(EYE)[axis] for axis in "xyz"])

        before = eye()
        page.mouse.down()
        page.mouse.move(x + 150, y - 80, steps=3)
        page.mouse.up()
        page.wait_for_function(f"Math.abs({EYE}.x - {before[0]}) > 0.3")
        page.mouse.wheel(0, -400)
        page.wait_for_function(
            f"Math.hypot(...Object.values({EYE})) < {0.95 * np.linalg.norm(before)}"
        )

        start = page.evaluate(POSE)
        page.click("#play")
        page.wait_for_function(f"{POSE}.cursor != {start['cursor']}")
        first = page.evaluate(POSE)
        page.wait_for_function(f"{POSE}.cursor > {first['cursor']} + 0.5")
        page.locator("#instant").fill(f"{start['cursor'] + 4:g}")  # which also pauses
        later = page.evaluate(POSE)
        assert page.inner_text("#play") == "Play" and later["cursor"] == start["cursor"] + 4
        assert np.abs(np.subtract(later["top"], start["top"])).max() > 0.5
        # The middle of the sheet of water is at the origin.
        stored = frame.governing("overturning_moment").realisation
        assert later["water"][len(later["water"]) // 2] == pytest.approx(
            np.interp(later["cursor"], stored.time, stored.elevation), abs=0.02
        )
        # Playing keeps the view as it was turned. How far the wheel zoomed depends on the timing.
        assert abs(np.angle(complex(*eye()[:2]) / complex(*before[:2]))) > 0.2

        page.set_viewport_size({"width": 360, "height": 740})
        assert page.evaluate(CUT) == []


@pytest.mark.slow
def test_the_first_screen_has_the_verdict_and_the_print_has_still_pictures(browser, pile):
    with opened(browser, pile) as page:
        page.wait_for_selector("#view[data-ready]")
        for part in (".verdict", ".cards", "header .warnings", "header img"):
            box = page.locator(part).bounding_box()
            assert box["y"] + box["height"] < 800, part
        still, moving = page.locator("#event img"), page.locator("#view")
        assert page.evaluate(CUT) == [] and moving.is_visible() and not still.is_visible()
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 680, "height": 1000})  # A4 within its margins
        assert page.evaluate(CUT) == [] and still.is_visible() and not moving.is_visible()
    with opened(browser, pile, java_script_enabled=False) as page:
        assert page.locator("#event img").is_visible()
