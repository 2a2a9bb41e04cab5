"""The explorer and the HTML report, in Chromium."""

from itertools import pairwise

import pytest
from helpers import AWKWARD, downloaded, link, needs
from playwright.sync_api import expect
from recordings import TEXTS, save, speech

pytestmark = needs("chromium")
TEXT = "Gulls followed the small green boat."


@pytest.fixture
def explorer(page, address):
    page.goto(address)
    expect(page.locator("#marked")).to_contain_text("ferry")
    page.select_option("#rule-set", "bf1990")
    page.fill("#text", TEXT)
    expect(page.locator("#marked")).to_have_text("Gulls ! followed | the small green boat.")
    return page


def test_a_boundary_tells_its_rule_and_the_derivation_steps(explorer):
    explorer.click("#boundary-1")
    expect(explorer.locator("#reason")).to_contain_text("verb_balancing: 1 + 1 < 3, so (X V) Y")
    explorer.click("#step-back")
    expect(explorer.locator("#tree .node.later")).to_have_count(4)
    explorer.click("#step-on")
    explorer.click("#step-on")
    expect(explorer.locator("#reason")).to_contain_text("verb_adjacency")


def test_rules_are_switched_off_and_edited(explorer):
    explorer.click("#edit")
    explorer.get_by_label("verb_balancing").uncheck()
    expect(explorer.locator("#moved")).to_contain_text("nothing")
    rules = explorer.input_value("#rules-text")
    explorer.fill("#rules-text", rules.replace("index >= 4", "index >= 3"))
    expect(explorer.locator("#moved")).to_contain_text("after “Gulls”, tertiary → secondary")
    explorer.fill("#rules-text", "version 1\nrule r:\n  X Y => (X Y)")
    expect(explorer.locator("#rules-error")).to_contain_text("line 3, column 7")
    expect(explorer.locator("#gutter .fault")).to_have_attribute("data-line", "3")


def test_a_line_number_takes_you_to_the_line(explorer):
    explorer.click("#edit")
    rules = "version 1\n" + f"# {'a long comment ' * 12}\n" * 90 + "rule r:\n  X Y => (X Y)"
    explorer.fill("#rules-text", rules)
    explorer.click("#edit")
    explorer.locator("#error").get_by_role("button", name="line 93").click()
    expect(explorer.locator("#gutter .fault")).to_be_in_viewport()
    expect(explorer.locator("#rules-text")).to_be_focused()
    area = explorer.locator("#rules-text")
    assert area.evaluate("area => area.selectionStart") == rules.index("  X Y")
    assert area.evaluate("a => a.scrollWidth <= a.clientWidth && a.scrollHeight <= a.clientHeight")


def test_a_reason_leads_to_its_line_of_the_rules(explorer):
    explorer.select_option("#rule-set", "refined")
    expect(explorer.locator("#explanation")).to_contain_text("weight")
    explorer.locator("#reason").get_by_role("button", name="line").click()
    expect(explorer.locator("#gutter .chosen")).to_be_in_viewport()
    expect(explorer.locator("#gutter .chosen")).to_contain_text("cut-off reason_or_length")


def test_the_tree_has_the_room(explorer):
    box = explorer.locator("#tree").bounding_box()
    assert (box["width"] > 1200, box["height"] > 480) == (True, True)


def test_the_parser_can_be_chosen(explorer):
    explorer.select_option("#view", "syntax")
    expect(explorer.locator("#tree")).to_contain_text("NP")
    expect(explorer.locator("#tree")).not_to_contain_text("VP")
    explorer.select_option("#parser", "neural")
    expect(explorer.locator("#tree")).to_contain_text("VP")


def test_a_ranking_is_reordered_and_its_tableau_follows(page, address, cli):
    text = "[S [NP cats] [VP purr]]"
    page.goto(link(address, text=text, model="optimality", ranking="match-xp,bin-min"))
    winner = page.locator("#tableau tr", has_text="☞").first
    expect(winner).to_contain_text("{(cats) (purr)}")
    page.get_by_label("Raise bin-min").click()
    expect(page.locator("#tableau th").last).to_have_text("match-xp")
    expect(page.locator("#tableau")).not_to_contain_text("☞{(cats) (purr)}")
    page.locator(".constraint").last.drag_to(page.locator("#ranking li").first)
    expect(page.locator("#tableau th").last).to_have_text("bin-min")
    page.select_option("#add-constraint", "star-phi")
    expect(page.locator("#tableau th").last).to_have_text("star-phi")
    saved = downloaded(page, "Download ranking")
    assert "| match-xp | bin-min | star-phi" in cli("tableau", text, "--ranking", saved).stdout
    assert b"{*}$\\varphi$" in downloaded(page, "Download tableau").read_bytes()


def test_two_panels_and_their_changes_outlast_a_reload(explorer):
    explorer.click("#pair")
    explorer.fill("#text-b", "Gulls & terns #2 followed.")
    explorer.select_option("#model-b", "threshold")
    explorer.click("#edit")
    explorer.locator("#switches").get_by_label("verb_balancing").uncheck()
    explorer.fill("#rules-text", explorer.input_value("#rules-text").replace(">= 4", ">= 3"))
    expect(explorer.locator("#moved")).to_contain_text("tertiary → secondary")
    explorer.reload()
    expect(explorer.locator("#moved")).to_contain_text("tertiary → secondary")
    expect(explorer.locator("#switches").get_by_label("verb_balancing")).not_to_be_checked()
    expect(explorer.locator("#text-b")).to_have_value("Gulls & terns #2 followed.")
    expect(explorer.locator("#explanation-b")).to_contain_text("threshold:7")
    first, second = (explorer.locator(name).bounding_box() for name in ("#tree", "#tree-b"))
    assert first["x"] + first["width"] < second["x"]
    explorer.click("#pair")
    assert "b.text" not in explorer.url


def test_a_link_is_only_text(page, address):
    markup = "<img src=x onerror=alert(1)>"
    names = "text", "lang", "model", "parser", "view", "sentence", "ranking", "without"
    page.goto(link(address, **dict.fromkeys(names, markup), **{"rule-set": "__proto__"}))
    expect(page.locator("#tree")).to_contain_text("onerror=alert(1)>")
    expect(page.locator("#model")).to_have_value("salience")
    page.goto(link(address, rules=markup))
    expect(page.locator("#error")).to_contain_text("line 1")
    expect(page.locator("img[onerror]")).to_have_count(0)


def test_the_page_shows_when_it_is_busy(explorer):
    held = []
    explorer.route("**/api/phrase", lambda route: held.append(route))
    explorer.select_option("#view", "syntax")
    expect(explorer.locator("#busy")).to_have_text("Working…")
    while not held:
        explorer.wait_for_timeout(10)
    held[0].continue_()
    expect(explorer.locator("#busy")).to_be_empty()


def test_own_phrasing_is_marked_by_keyboard_and_saved_for_compare(explorer, cli):
    explorer.locator("#own button").first.focus()
    for key in "Enter", "Tab", "Space", "Space":
        explorer.keyboard.press(key)
    expect(explorer.locator("#agreement")).to_contain_text("1 shared, 1 only yours")
    explorer.click("#keep")
    expect(explorer.locator("#gold")).to_be_visible()
    explorer.reload()
    expect(explorer.locator("#agreement")).to_contain_text("1 shared, 1 only yours")
    gold = downloaded(explorer, "Download gold.txt")
    assert gold.read_text("utf-8") == "Gulls | followed || the small green boat.\n"
    assert "H:  Gulls | followed ||" in cli("compare", gold).stdout


def test_the_tree_pans_and_zooms(explorer):
    boxes = []
    for key in "0", "+", "ArrowRight", "0":
        explorer.press("#tree", key)
        boxes.append([float(n) for n in explorer.get_attribute("#tree svg", "viewBox").split()])
    fitted, zoomed, panned, refitted = boxes
    assert (zoomed[2] < fitted[2], panned[0] > zoomed[0], refitted) == (True, True, fitted)


def test_the_tree_follows_the_window_and_stays_readable(page, address):
    page.goto(address)
    word = page.locator("#tree text", has_text="ferry")
    expect(word).to_be_visible()
    for width, is_whole in (1400, True), (700, True), (390, False), (1400, True):
        page.set_viewport_size({"width": width, "height": 900})
        expect(page.locator("#cropped")).to_be_visible(visible=not is_whole)
        page.wait_for_function(
            """() => { const frame = document.querySelector("#tree");
            const { width, height } = frame.firstChild.viewBox.baseVal;
            return Math.abs(width / height - frame.clientWidth / frame.clientHeight) < 0.01; }"""
        )
        assert word.bounding_box()["height"] >= 10


def test_a_warning_names_a_control_of_the_page_and_shows_it(explorer):
    expect(explorer.locator("#from")).to_be_hidden()
    explorer.fill("#text", "Gulls [followed](#boat) us.")
    expect(explorer.locator("#warnings")).to_contain_text("name the format under Format")
    explorer.select_option("#from", "markdown")
    expect(explorer.locator("#warnings")).to_be_hidden()
    expect(explorer.locator("#marked")).not_to_contain_text("#")


def test_downloads(explorer):
    for button, start in ("SVG", b"<?xml"), ("PDF", b"%PDF"), ("LaTeX", b"\\documentclass"):
        assert downloaded(explorer, button).read_bytes().startswith(start)


def test_mandarin_is_phrased_by_its_trained_default(explorer):
    explorer.select_option("#lang", "zh")
    explorer.fill("#text", "天黑以后，渔民们把船上的货物搬进了仓库。")
    expect(explorer.locator("#marked")).to_contain_text("以后， || 渔民")
    expect(explorer.locator("#explanation")).to_contain_text("Rules: boosted")
    explorer.select_option("#model", "cart")
    expect(explorer.locator("#explanation")).to_contain_text("Rules: cart")


def test_other_languages_trees_and_awkward_text(explorer):
    explorer.fill("#text", "<img src=x onerror=alert(1)> sank")
    expect(explorer.locator("#tree")).to_contain_text("onerror=alert(1)>")
    expect(explorer.locator("img[onerror]")).to_have_count(0)
    explorer.select_option("#lang", "de")
    explorer.fill("#text", "[S [NP Die Fähre] [VP sinkt schnell]]")
    expect(explorer.locator("#explanation")).to_contain_text("threshold:7")
    expect(explorer.locator("#tree")).to_contain_text("Fähre")
    expect(explorer.locator("#rules")).to_be_hidden()


def test_the_html_report(page, cli, file, readings, tmp_path):
    cli(
        "compare",
        file("g.txt", f"{readings.read_text('utf-8')}<i>\t{AWKWARD} | x\n"),
        "-o",
        "r.html",
    )
    page.goto((tmp_path / "r.html").as_uri())
    errors = [int(note.split()[0]) for note in page.locator("summary .note").all_text_contents()]
    assert errors == sorted(errors, reverse=True)
    expect(page.locator(".chart rect")).to_have_count(3)
    sentence = page.locator("details", has_text="R&D")
    expect(sentence.locator("svg")).to_be_hidden()
    sentence.locator("summary").click()
    expect(sentence.locator("svg")).to_be_visible()
    expect(sentence.locator("svg")).to_contain_text("&amp;")


#: The size in pixels at which the smallest text is drawn, after any scaling of its picture.
SMALLEST_TEXT = """elements => Math.min(...elements.map(element => {
    const {a, b} = element.getScreenCTM?.() ?? {a: 1, b: 0};
    return parseFloat(getComputedStyle(element).fontSize) * Math.hypot(a, b);
}))"""
RIGHTMOST_EDGE = "elements => Math.max(...elements.map(x => x.getBoundingClientRect().right))"


@pytest.mark.parametrize("width", [375, 1280])
def test_the_html_report_is_legible_at_any_width(page, cli, root, tmp_path, width):
    study = root / "docs/examples/study"
    long_name = "bin-min >> match-xp >> match-phi >> strong-start >> star-phi"
    systems = "--rules", "refined", "--ranking", long_name
    cli("compare", study / "recordings", "--items", study / "items.txt", *systems, "-o", "r.html")
    page.set_viewport_size({"width": width, "height": 800})
    page.goto((tmp_path / "r.html").as_uri())
    assert page.locator(".chart div, .chart text, .plot text").evaluate_all(SMALLEST_TEXT) >= 11.5
    prose = page.locator(".chart div, .chart text, caption span, tfoot div, tbody th")
    assert prose.evaluate_all(RIGHTMOST_EDGE) <= width
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    f1 = float(page.locator(".chart div").first.text_content().split()[-1])
    bar, axis = (page.locator(f".chart {x}").first.bounding_box() for x in ("rect", "svg"))
    assert 100 * bar["width"] / axis["width"] == pytest.approx(f1, abs=1)


def test_a_play_button_is_large_enough_to_tap_on_a_phone(page, cli, tmp_path):
    save(tmp_path / "a.wav", speech("1_early"), text=TEXTS["1_early"])
    cli("compare", "a.wav", "-o", "r.html")
    page.set_viewport_size({"width": 375, "height": 800})
    page.goto((tmp_path / "r.html").as_uri())
    page.locator(".lines").scroll_into_view_if_needed()
    assert page.get_by_role("button", name="Play").bounding_box()["height"] >= 24
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_a_play_button_plays_its_reading_and_leaves_the_sentence_closed(page, cli, tmp_path):
    save(tmp_path / "a.wav", speech("1_early"), text=TEXTS["1_early"])
    cli("compare", "a.wav", "-o", "r.html")
    page.goto((tmp_path / "r.html").as_uri())
    button = page.get_by_role("button", name="Play")
    button.click()
    expect(button).to_have_attribute("aria-pressed", "true")
    expect(page.locator("details[open]")).to_have_count(0)
    expect(button).to_have_attribute("aria-pressed", "false", timeout=30_000)
    assert page.evaluate("player.currentTime") > 2


def test_the_html_report_sets_word_under_word(page, cli, file, tmp_path):
    words = "The ferry{} from the far island{} brought the morning papers{} and a crate of herring."
    gold = file("g.txt", f"a\t{words.format(' ||', '', ' |')}\na\t{words.format('', ' |', '')}\n")
    cli("compare", gold, "-o", "r.html")
    page.set_viewport_size({"width": 380, "height": 800})
    page.goto((tmp_path / "r.html").as_uri())
    page.locator(".lines").scroll_into_view_if_needed()
    last_marks = [line.locator("b").last.bounding_box() for line in page.locator(".line").all()]
    assert len({box["x"] for box in last_marks}) == 1
    tops = [box["y"] for box in last_marks]
    assert [15 < b - a < 30 for a, b in pairwise(tops)] == [True, True]
