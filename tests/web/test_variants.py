"""The 0-1, removal and reservation variants, in each view."""

import pytest
from page import choose, figures, open_run, paste_instance, run_and_report, show, step_texts
from selenium.webdriver.support.select import Select

VARIANTS = ["unbounded", "0-1", "unbounded-removal", "0-1-removal", "unbounded-reservation",
            "0-1-reservation"]
EXCHANGE = ["0.05", "0.56", "0.53", "0.58", "0.45"]
PISINGER = "2 10\n4 3\n5 6\n"


def menu(browser, label):
    return Select(browser.control(label))


def chosen(browser):
    return [menu(browser, label).first_selected_option.text for label in ("Variant", "Scheme")]


def playing(oracle, variant):
    return [scheme["name"] for scheme in oracle.get("/v1/schemes").ok()
            if variant in scheme["variants"]]


def blocks(browser):
    """Of the first knapsack, from the bottom up."""
    return browser.script("return [...document.querySelector('.blocks').children]"
                          ".map((block) => block.title)")


def test_run_offers_the_schemes_of_the_variant_and_the_result_names_it(browser, oracle):
    browser.open(f"{oracle.url}/#/?example=section-2&scheme=greedy")
    for variant in VARIANTS[::-1]:
        choose(browser, "Variant", variant)
        assert [each.text for each in menu(browser, "Scheme").options] == playing(oracle, variant)
    choose(browser, "Variant", "0-1")
    browser.expect("packs one copy at most, for good", ".rules")
    assert browser.driver.current_url.endswith("#/?example=section-2&scheme=greedy")
    report = run_and_report(browser, oracle)
    assert (report["variant"], report["gain"], report["optimum"]) == ("0-1", "7/12", "5/6")
    browser.expect("0-1 variant", "hgroup")
    browser.click("History")
    browser.expect("newest first")
    assert "0-1" in browser.rows("table")[0]


@pytest.mark.parametrize("query, settings, complaint", [
    ("?scheme=golden", ["0-1-removal", "golden"], ""),
    ("?variant=unbounded-removal", ["unbounded-removal", "focus"], ""),
    ("?variant=0-1&scheme=golden", ["0-1", "01-one-bit"], "scheme “golden” is not one of greedy,"),
    ("?variant=01&scheme=01-exact", ["0-1", "01-exact"], "variant “01” is not one of unbounded,"),
    ("play?scheme=greedy", ["unbounded-removal", "greedy"], ""),
])
def test_a_link_takes_a_variant(browser, oracle, query, settings, complaint):
    browser.open(f"{oracle.url}/#/{query}")
    assert chosen(browser) == settings
    problems = browser.text(".problem")
    assert complaint in problems and bool(problems) == bool(complaint)


def test_a_file_made_for_0_1_gets_a_note_unless_it_is_played_so(browser, oracle):
    for variant, noted in ("unbounded", True), ("0-1", False):
        browser.open(f"{oracle.url}/#/?scheme=greedy&variant={variant}")
        paste_instance(browser, PISINGER)
        if noted:
            browser.find("summary").click()
            browser.fill("Format", "pisinger")
        run_and_report(browser, oracle)
        browser.expect("Read as pisinger", ".reading")
        assert ("was made for the 0-1 problem" in browser.text(".reading")) == noted


def test_the_replay_shows_removals_forwards_and_back(browser, oracle):
    show(browser, oracle, EXCHANGE, "?step=5", scheme="golden")
    assert [effect for _, effect in step_texts(browser)] == [
        "Pack item 1, of size 0.05.", "Pack item 2, of size 0.56.",
        "Remove item 2. Pack item 3, of size 0.53.", "Decline item 4, of size 0.58.",
        "Remove item 1. Pack item 5, of size 0.45."]
    assert browser.texts(".step-list .number")[1:-1] == [
        f"gain {gain}" for gain in ("0.05", "0.61", "0.58", "0.58", "0.98")]
    assert blocks(browser) == ["1 copy of item 3", "1 copy of item 5"]
    assert browser.texts(".fate") == ["removed", "removed", "✓ ×1", "declined", "✓ ×1"]
    browser.all(".step-list li")[4].click()
    assert blocks(browser) == ["1 copy of item 1", "1 copy of item 3"]
    browser.all(".step-list li")[2].click()
    assert blocks(browser) == ["1 copy of item 1", "1 copy of item 2"]
    assert not browser.all(".removed")


def test_the_last_item_may_be_removed_after_the_end(browser, oracle):
    game = oracle.open(oracle.upload("1/4"), scheme="focus", by_hand=True)
    game.next(step=1).ok()
    assert game.next(step=2, pack=4).ok()["end"]
    game.finish(step=3, remove=[{"index": 1, "count": 1}]).ok()
    open_run(browser, oracle, game.id, "?step=1")
    browser.expect("Pack 4 copies of item 1, of size 0.25. Remove 1 copy of item 1.", ".caption")
    assert (blocks(browser), browser.texts(".fate")) == (["3 copies of item 1"], ["✓ ×3 of 4"])


def test_a_removal_after_the_end_is_told_after_the_items_skipped(browser, oracle):
    game = oracle.open(oracle.upload("1/4", "1/3", "1/2"), scheme="focus", by_hand=True)
    game.next(step=1).ok()
    assert game.next(step=2, pack=4, skip=5).ok()["end"]
    report = game.finish(step=3, remove=[{"index": 1, "count": 1}]).ok()
    assert report["removed"] == [{"at_item": 3, "index": 1, "count": "1"}]
    open_run(browser, oracle, game.id)
    assert [effect for _, effect in step_texts(browser)] == [
        "Pack 4 copies of item 1, of size 0.25.",
        "Skip items 2–3 unseen, and finish. Remove 1 copy of item 1."]


def test_a_flipped_bit_stays_in_its_variant(browser, oracle):
    show(browser, oracle, ["1/4", "1/3", "1/2"], scheme="01-exact")
    browser.find("[data-bit='0']").click()
    browser.expect("0-1 variant · bit 0 flipped", "hgroup")
    assert [effect for _, effect in step_texts(browser)][:2] == [
        "Pack item 1, of size 0.25.", "Pack item 2, of size 1/3."]


def test_a_replay_leads_to_the_comparison_of_its_variant(browser, oracle):
    show(browser, oracle, EXCHANGE, scheme="greedy", variant="0-1-removal")
    browser.click("Compare all schemes on this instance")
    browser.click("Compare all schemes")
    browser.expect("0-1-removal variant", ".results h2")
    assert [(row[0], row[3]) for row in browser.rows("table")][:3] == [
        ("greedy", "0.61"), ("golden", "0.98"), ("removal-one-bit", "0.98")]
    choose(browser, "Variant", "0-1")
    browser.expect(f"{len(playing(oracle, '0-1'))} schemes", "h2")
    assert browser.driver.current_url.endswith("?variant=0-1") and not browser.texts(".results")


def start(browser, oracle, query):
    browser.open(f"{oracle.url}/#/play?{query}")
    browser.click("Start")
    browser.click("Show the first item")


def test_a_person_packs_one_copy_and_reads_a_bit_for_it(browser, oracle):
    start(browser, oracle, "example=section-2&scheme=01-exact")
    browser.expect("Item 1 has size 0.25. The room left is 1, so it fits.")
    assert not browser.all(".removals") and "Copies" not in browser.text("form")
    browser.click("Read a field")
    browser.expect("The optimum does without this item.")
    browser.click("Decline and go on")
    for index in 2, 3:
        browser.expect(f"Item {index} has")
        browser.click("Pack this item")
        browser.click("Pack it and go on")
    browser.expect("1 bit of advice, in the 0-1 variant")
    assert (figures(browser)["Ratio"], figures(browser)["Gain"]) == ("1", "5/6")


def test_a_person_exchanges_an_item(browser, oracle):
    start(browser, oracle, "example=theorem-1&variant=0-1-removal&scheme=greedy")
    browser.click("Pack this item")
    browser.click("Pack it and go on")
    browser.expect("The room left is 0.49, so it does not fit.")
    browser.click("Pack this item")
    browser.click("Pack it and go on")
    browser.expect("do not fit", ".problem")
    browser.click("Remove item 1")
    browser.expect("The room after removal is 1, so it fits.")
    assert blocks(browser) == []
    browser.click("Remove, pack it and go on")
    browser.expect("What greedy would have done")
    assert [row[3] for row in browser.rows(".beside")] == ["1", "0.51"]
    assert {run["variant"] for run in oracle.get("/v1/runs").ok()["runs"][:2]} == {"0-1-removal"}


def test_a_person_removes_some_copies(browser, oracle):
    start(browser, oracle, "example=theorem-7&scheme=focus")
    assert "Advice tape" not in browser.text()
    browser.click("All that fit")
    browser.click("Pack 5 copies and go on")
    browser.fill("Copies of item 1 to remove", "6")
    browser.click("Finish here")
    browser.expect("The room left is 0.04, so it does not fit.")
    browser.click("Remove all")
    browser.expect("The room after removal is 1, enough for 2 copies.")
    browser.fill("Copies of item 1 to remove", "2")
    browser.click("All that fit")
    browser.expect("Remove, pack 1 copy and go on")
    assert blocks(browser) == ["3 copies of item 1"]
    browser.click("Remove, pack 1 copy and go on")
    browser.expect("Your ratio is 1")


def test_a_person_reserves_and_packs_after_the_end(browser, oracle):
    start(browser, oracle, "example=theorem-1&variant=0-1-reservation&scheme=greedy&fee=0.9")
    for prompt in "Item 2 has size 1.", "No item is left.":
        browser.click("Reserve this item")
        browser.click("Reserve it and go on")
        browser.expect(prompt)
    browser.expect("gain -1.359")
    browser.click("Pack all that is reserved")
    browser.expect("do not fit")
    browser.click("Pack item 1")
    browser.expect("the room left is 0.")
    browser.click("Finish here")
    browser.expect("Your ratio is ∞")
    assert figures(browser)["Gain"] == "-0.359"
    browser.click("Replay it beside the optimum")
    browser.expect("Reserve item 1")
    assert [effect for _, effect in step_texts(browser)] == [
        "Reserve item 1, of size 0.51.",
        "Reserve item 2, of size 1. Pack item 2 from the reserve."]
    assert browser.texts(".step-list .number")[1:-1] == ["gain -0.459", "gain -0.359"]
    browser.all(".step-list li")[-1].click()
    assert browser.texts(".fate") == ["reserved", "✓ ×1"]


def test_a_step_whose_answer_was_lost_can_be_made_again(browser, oracle):
    start(browser, oracle, "example=theorem-1&variant=0-1-removal&scheme=greedy")
    browser.script("""const real = window.fetch;
        window.fetch = async (url, options) => {
            const answer = await real(url, options);
            if (!`${url}`.endsWith("/next")) return answer;
            window.fetch = real;
            throw new TypeError("lost");
        }""")
    browser.click("Pack this item")
    browser.click("Pack it and go on")
    browser.find(".problem")
    browser.click("Pack it and go on")
    browser.expect("The room left is 0.49, so it does not fit.")
