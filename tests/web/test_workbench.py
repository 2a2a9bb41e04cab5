"""The explorer's workbench for constraints, in Chromium."""

import json

import pytest
from helpers import downloaded, link, needs
from playwright.sync_api import expect

pytestmark = needs("chromium")
TREE = "[VP [V gave] [NP children] [NP books]]"
SPLIT, WHOLE = "{(gave children) (books)}", "{(gave children books)}"


@pytest.fixture
def bench(page, address):
    strata = "wrap>>align-right>>non-recursivity>>star-phi"
    page.goto(link(address, text=TREE, model="optimality", strata=strata, gen="exhaustive"))
    expect(page.locator("#tableau-note")).to_contain_text("The best 10 of 33")
    return page


def winners(page, panel=""):
    return page.locator(f"#tableau{panel} tr:has(.hand) button")


def add(page, candidate):
    page.fill("#candidate", candidate)
    page.press("#candidate", "Enter")


def test_more_rows_contenders_and_meanings(bench):
    bench.click("#more")
    expect(bench.locator("#tableau tr")).to_have_count(31)
    bench.select_option("#listing", "contenders")
    expect(bench.locator("#tableau tr")).to_have_count(5)
    bench.locator("#tableau th").get_by_text("star-phi").click()
    expect(bench.locator("#meaning")).to_contain_text("star-phi: One violation for each φ")


def test_a_row_is_drawn_and_made_to_win(bench):
    bench.select_option("#listing", "contenders")
    bench.get_by_role("button", name=SPLIT, exact=True).click()
    expect(bench.locator("#marked")).to_have_text("gave children | books")
    assert downloaded(bench, "LaTeX").read_text("utf-8").count(r"\varphi") == 2
    bench.click("#win")
    expect(bench.locator("#verdict")).to_contain_text("non-recursivity ≫ wrap")
    expect(winners(bench)).to_have_text([SPLIT])
    bench.get_by_role("button", name="Undo", exact=True).click()
    expect(winners(bench).first).to_have_text("{((gave children) books)}")


def test_a_typed_candidate_is_listed_or_refused_and_may_be_unable_to_win(bench):
    add(bench, "{gave (children books)}")
    expect(bench.locator("#candidate-error")).to_contain_text("ruled out by GEN exhaustive")
    add(bench, "{(GAVE) (children) (books)}")
    expect(bench.locator("#marked")).to_have_text("gave | children | books")
    bench.click("#win")
    expect(bench.locator("#verdict")).to_contain_text(f"harmonically bounded:{SPLIT} does better")
    bench.select_option("#listing", "own")
    expect(bench.locator("#tableau-note")).to_contain_text("One that is not listed does better")
    bench.reload()
    expect(bench.locator("#tableau tr")).to_have_count(2)
    bench.get_by_label("Remove {(gave) (children) (books)}").click()
    expect(bench.locator("#tableau-note")).to_contain_text("The best 10 of 33")


def test_gen_and_a_constraint_of_one_s_own_are_in_the_downloaded_ranking(bench, cli):
    bench.click("#open-theory")
    bench.get_by_label("non-recursive").check()
    expect(bench.locator("#tableau-note")).to_have_text("All 4 candidates.")
    bench.fill("#definitions", "constraint small:\n    one for each phi if words(it) >")
    expect(bench.locator("#definitions-error")).to_contain_text("constraints, line 2")
    bench.fill("#definitions", "constraint small:\n    one for each phi if words(it) > 1")
    expect(winners(bench)).to_have_text(["{(gave) (children) (books)}"])
    printed = cli("tableau", TREE, "--ranking", downloaded(bench, "Download ranking")).stdout
    assert "☞ {(gave) (children) (books)}" in printed
    assert "All 4 candidates." in printed
    bench.fill("#definitions", "")
    expect(winners(bench)).to_have_text([WHOLE])


def test_weights_give_the_probabilities_of_the_command_line(bench, cli):
    bench.check("#weighted")
    bench.get_by_label("Weight of wrap").fill("0.25")
    expect(bench.locator("#tableau")).to_contain_text("wrap=0.25")
    expect(bench.locator("#probabilities")).to_contain_text("children 0.")
    bench.select_option("#tableau-format", "json")
    shown = json.loads(downloaded(bench, "Download tableau").read_text("utf-8"))
    weights = "wrap=0.25, align-right=4, non-recursivity=2, star-phi=1"
    printed = cli("tableau", TREE, "--ranking", weights, "--gen", "exhaustive", "--to", "json")
    assert shown == json.loads(printed.stdout)
    probability = f"{shown['candidates'][0]['probability']:#.3g}"
    expect(bench.locator("#tableau td:last-child").first).to_have_text(probability)


@pytest.mark.parametrize(("width", "panels"), [(1400, 1), (1400, 2), (390, 1)])
def test_the_deciding_column_is_in_sight(page, address, width, panels):
    page.set_viewport_size({"width": width, "height": 900})
    page.goto(link(address, model="optimality", **{"b.model": "optimality"} if panels > 1 else {}))
    expect(page.locator("#tableau .deciding")).to_have_count(1)
    if width < 1000:
        page.locator("#tableau th").first.scroll_into_view_if_needed()
    expect(page.locator("#tableau .deciding")).to_be_in_viewport(ratio=0.98)
    expect(winners(page).first).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_examples_give_the_forms_of_the_worked_analyses(page, address, root):
    page.goto(address)
    expect(page.locator("#marked")).to_contain_text("ferry")
    files = {"Three Bantu": "kimatuumbi", "Irish": "irish", "Japanese": "japanese"}
    for title in page.locator("#examples option").all_text_contents()[1:]:
        page.select_option("#examples", title)
        expect(page.locator("#marked")).not_to_be_empty()
        expect(page.locator(".error:visible, .warning:visible")).to_have_count(0)
        if name := next((name for start, name in files.items() if title.startswith(start)), None):
            lines = (root / f"docs/examples/grammars/{name}.tsv").read_text("utf-8").splitlines()
            data = [line.split("\t") for line in lines if not line.startswith("#")]
            for (tree, form), panel in zip(data, ("", "-b"), strict=False):
                expect(page.locator(f"#text{panel}")).to_have_value(tree)
                expect(winners(page, panel).first).to_have_text(form)
    page.go_back()
    expect(page.locator("#text")).to_have_value("[VP sell [NP boats]F [NP today]]")


def test_a_renamed_constraint_keeps_its_place_and_other_grammars_lose_no_work(bench):
    definition = "constraint {}:\n    one for each phi if words(it) > 1"
    bench.click("#open-theory")
    bench.fill("#definitions", definition.format("small"))
    bench.get_by_label("Lower small").click()
    bench.fill("#definitions", definition.format("tiny"))
    expect(bench.locator("#tableau th").nth(2)).to_have_text("tiny")
    bench.select_option("#ranking-set", "align-wrap")
    expect(bench.locator("#tableau th").nth(2)).to_have_text("non-recursivity")
    bench.select_option("#ranking-set", "own")
    bench.select_option("#model", "salience")
    bench.reload()
    bench.select_option("#model", "optimality")
    expect(bench.locator("#tableau th").nth(2)).to_have_text("tiny")


def test_a_verdict_goes_when_the_analysis_changes_and_typed_candidates_stay(bench):
    flat = "{(gave) (children) (books)}"
    add(bench, flat)
    expect(bench.get_by_label(f"Remove {flat}")).to_be_visible()
    bench.click("#win")
    expect(bench.locator("#verdict")).to_contain_text("No ranking")
    bench.fill("#text", "[VP [V gave] [NP children]]")
    expect(bench.locator("#verdict")).to_be_hidden()
    expect(bench.get_by_label(f"Remove {flat}")).to_have_count(0)
    bench.fill("#text", TREE)
    expect(bench.get_by_label(f"Remove {flat}")).to_be_visible()


def test_weights_start_in_the_order_of_the_ranking_and_follow_a_reranking(bench):
    headings = bench.locator("#tableau th button")
    bench.check("#weighted")
    expect(headings.first).to_have_text("wrap=8")
    expect(winners(bench).first).to_have_text("{((gave children) books)}")
    bench.uncheck("#weighted")
    bench.get_by_label("Lower wrap").click()
    bench.get_by_label("Rank or unrank wrap and non-recursivity").click()
    bench.check("#weighted")
    weights = ["align-right=4", "wrap=2", "non-recursivity=2", "star-phi=1", "H", "p"]
    expect(headings).to_have_text(weights)


def test_the_derivation_shows_all_the_sisters_of_a_flat_structure(bench):
    add(bench, "{(gave) (children) (books)}")
    expect(bench.locator("#marked")).to_have_text("gave | children | books")
    bench.locator("#marked button").first.click()
    expect(bench.locator("#reason")).to_contain_text("{(gave) | (children) (books)}Between two")
    add(bench, "{((gave) children books)}")
    expect(bench.locator("#reason")).to_contain_text("((gave) ! children books)")


def test_a_ranking_file_is_opened_and_weights_outlast_being_switched_off(bench, root):
    bench.set_input_files("#file", root / "docs/examples/grammars/own.ranking")
    expect(bench.locator("#tableau th").nth(1)).to_have_text("focus-right")
    bench.check("#weighted")
    bench.get_by_label("Weight of keep-of").fill("2.5")
    bench.uncheck("#weighted")
    bench.wait_for_url("**weighted=no**")
    bench.reload()
    expect(bench.locator("#ranking .between")).to_have_text([",", ",", "≫", "≫"])
    bench.check("#weighted")
    expect(bench.locator("#tableau")).to_contain_text("keep-of=2.5")


def test_a_file_in_which_no_word_leans_keeps_that_through_the_address(bench, file):
    bench.set_input_files("#file", file("a.ranking", "leaning none\nmatch-xp >> star-phi"))
    expect(bench.locator("#leaning")).not_to_be_checked()
    bench.fill("#text", "[S [NP [D the] [N gulls]] [VP cry]]")
    expect(bench.locator("#tableau")).to_contain_text("[NP the gulls]")
    bench.reload()
    expect(bench.locator("#tableau")).to_contain_text("[NP the gulls]")


def test_the_box_of_an_option_that_a_constraint_switches_on_is_ticked(page, address):
    page.goto(link(address, text=TREE, model="optimality", strata="star-phi>>match-clause"))
    expect(page.locator("#gen-note")).to_contain_text("switched on by match-clause")
    page.click("#open-theory")
    box = page.get_by_label("recursive-iota")
    expect(box).to_be_checked()
    expect(box).to_be_disabled()
    assert "recursive-iota" not in downloaded(page, "Download ranking").read_text("utf-8")
    page.select_option("#ranking-set", "align-wrap")
    expect(page.locator("#gen-note")).to_have_text("GEN: the default.")
    expect(box).not_to_be_checked()


def test_a_feature_that_the_tree_lacks_is_warned_of(bench):
    bench.click("#open-theory")
    bench.fill("#definitions", "constraint focus:\n    one for each XP if it is [F]")
    expect(bench.get_by_text("focus tests for [F], which no input has")).to_be_visible()
