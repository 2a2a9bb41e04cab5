"""Several inputs on the workbench, their typology, and the worked analyses, in Chromium."""

import pytest
from helpers import downloaded, link, needs
from playwright.sync_api import expect

from prosody_tree import dumps, tableau, typology

pytestmark = needs("chromium")
FIRST, SECOND = "[VP [V gave] [NP children] [NP books]]", "[VP [V sold] [NP sailors] [NP rope]]"
RANKING = "wrap>>align-right>>non-recursivity>>star-phi"
SETTINGS = {"model": "optimality", "strata": RANKING, "gen": "exhaustive", "listing": "contenders"}


def make_win(page, candidate):
    page.locator("#tableau").get_by_role("button", name=candidate, exact=True).click()
    expect(page.locator('#tableau [aria-current="true"]')).to_contain_text(candidate)
    page.click("#win")


def test_a_ranking_must_give_the_forms_of_all_the_inputs(page, address):
    page.goto(link(address, text=FIRST, **SETTINGS))
    make_win(page, "{(gave children) (books)}")
    expect(page.locator("#verdict")).to_contain_text("It wins under the ranking above.")
    expect(page.locator("#inputs")).to_be_hidden()
    page.click("#add-input")
    page.keyboard.insert_text(SECOND)
    expect(page.locator("#inputs")).to_contain_text("{(gave children) (books)} ✓")
    make_win(page, "{(sold sailors rope)}")
    expect(page.locator("#verdict")).to_contain_text(
        "These forms conflict: {(sold sailors rope)} and {(gave children) (books)}."
    )
    make_win(page, "{(sold sailors) (rope)}")
    expect(page.locator("#verdict")).to_contain_text("and so does the other attested form")
    page.get_by_label("Remove align-right").click()
    expect(page.locator("#inputs .loses")).to_have_count(2)
    page.reload()
    page.get_by_label("Forget the attested form of [VP gave").click()
    expect(page.locator("#inputs .loses")).to_have_count(1)
    page.locator("#inputs td button").first.click()
    expect(page.locator("#marked")).to_contain_text("gave")


def test_the_typology_is_that_of_the_command_and_a_row_sets_the_ranking(page, address):
    page.goto(link(address, text=f"{FIRST}\n{SECOND}", **SETTINGS))
    page.click("#open-typology")
    expect(page.locator("#typology-note")).to_contain_text("3 languages")
    present = page.locator('#languages [aria-current="true"]')
    expect(present).to_contain_text("{((sold sailors) rope)} ties with 1")
    page.select_option("#tableau-format", "otsoft")
    expected = typology([FIRST, SECOND], RANKING, gen="exhaustive")
    with pytest.warns(UserWarning, match="GEN"):
        assert downloaded(page, "Download typology").read_text("utf-8") == dumps(expected, "otsoft")
    page.locator("#languages").get_by_text("{(sold sailors) (rope)}").click()
    expect(page.locator("#marked")).to_have_text("gave children | books")
    expect(present).to_contain_text("{(gave children) (books)}")
    page.get_by_label("Remove wrap").click()
    expect(page.locator("#typology-note")).not_to_contain_text("3 languages")


def test_gen_can_place_function_words(page, address):
    page.goto(link(address, text="[PP [P to] [NP [N John]]]", model="optimality", strata="wrap"))
    page.click("#open-theory")
    page.get_by_label("clitics:").check()
    expect(page.locator("#tableau-note")).to_contain_text("of 14 candidates")
    page.fill("#candidate", "{(to [John])}")
    page.press("#candidate", "Enter")
    expect(page.locator("#reason")).to_contain_text("Phonological words: to [John].")
    expect(page.locator("#tree")).to_contain_text("σ")


def test_the_examples_are_the_worked_analyses_of_the_manual(page, address, root):
    page.goto(link(address, text=FIRST))
    expect(page.locator("#marked")).to_contain_text("gave")
    page.select_option("#examples", "Function words: four structures")
    expect(page.locator("#typology-note")).to_contain_text("4 languages")
    for title, name, lang in [
        ("Function words in English: weak and strong", "selkirk", "en"),
        ("Pronoun postposing in Irish", "irish-pronouns", "ga"),
        ("Rhythm in Italian", "ghini", "it"),
        ("Accents in Japanese", "japanese-accents", "ja"),
    ]:
        path = root / "docs/examples/grammars" / name
        trees = path.with_suffix(".txt").read_text("utf-8").strip()
        first, *_ = tableau(trees, path.with_suffix(".ranking"), lang=lang)
        page.select_option("#examples", title)
        expect(page.locator("#text")).to_have_value(trees)
        page.select_option("#tableau-format", "text")
        assert downloaded(page, "Download tableau").read_text("utf-8") == dumps(first)
    expect(page.locator("#inputs sub").first).to_have_text("accent")
