"""The explorer and the HTML report, in Chromium."""

import re
import shutil
import subprocess
import sys

import pytest
from helpers import AWKWARD, needs
from playwright.sync_api import expect, sync_playwright

pytestmark = needs("chromium")
TEXT = "Gulls followed the small green boat."


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture(scope="module")
def address():
    command = [sys.executable, "-m", "prosody_tree", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        server.terminate()


@pytest.fixture
def page(browser):
    """A page that must raise no error and ask nothing of the network."""
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    local = "http://127.0.0.1", "file:", "data:", "blob:"
    page.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
    yield page
    page.close()
    assert not faults


@pytest.fixture
def explorer(page, address):
    page.goto(address)
    expect(page.locator("#marked")).to_contain_text("ferry")
    page.select_option("#rule-set", "bf1990")
    page.fill("#text", TEXT)
    expect(page.locator("#marked")).to_have_text("Gulls ! followed | the small green boat.")
    return page


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button, exact=True).click()
    return download.value.path()


def test_a_boundary_tells_its_rule_and_the_derivation_steps(explorer):
    explorer.click("#boundary-1")
    expect(explorer.locator("#reason")).to_contain_text("verb_balancing: 1 + 1 < 3, so (X V) Y")
    explorer.click("#step-back")
    expect(explorer.locator("#tree .node.later")).to_have_count(4)
    explorer.click("#step-on")
    explorer.click("#step-on")
    expect(explorer.locator("#reason")).to_contain_text("verb_adjacency")


def test_rules_are_switched_off_and_edited(explorer):
    explorer.get_by_label("verb_balancing").uncheck()
    expect(explorer.locator("#moved")).to_contain_text("nothing")
    rules = explorer.input_value("#rules-text")
    explorer.fill("#rules-text", rules.replace("index >= 4", "index >= 3"))
    expect(explorer.locator("#moved")).to_contain_text("after “Gulls”, tertiary → secondary")
    explorer.fill("#rules-text", "version 1\nrule r:\n  X Y => (X Y)")
    expect(explorer.locator("#rules-error")).to_contain_text("line 3, column 7")
    expect(explorer.locator("#gutter .fault")).to_have_text("3")


def test_own_phrasing_is_marked_by_keyboard_and_saved_for_compare(explorer, cli):
    explorer.locator("#own button").first.focus()
    for key in "Enter", "Tab", "Space", "Space":
        explorer.keyboard.press(key)
    expect(explorer.locator("#agreement")).to_contain_text("1 shared, 1 only yours")
    explorer.click("#keep")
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


def test_downloads(explorer):
    for button, start in ("SVG", b"<?xml"), ("PDF", b"%PDF"), ("LaTeX", b"\\documentclass"):
        assert downloaded(explorer, button).read_bytes().startswith(start)


def test_other_languages_trees_and_awkward_text(explorer):
    explorer.fill("#text", "<img src=x onerror=alert(1)> sank")
    expect(explorer.locator("#tree")).to_contain_text("onerror=alert(1)>")
    expect(explorer.locator("img")).to_have_count(0)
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
    expect(page.locator(".chart rect")).to_have_count(2)
    sentence = page.locator("details", has_text="R&D")
    expect(sentence.locator("svg")).to_be_hidden()
    sentence.locator("summary").click()
    expect(sentence.locator("svg")).to_be_visible()
    expect(sentence.locator("svg")).to_contain_text("&amp;")
