"""Flipping bits in a replay."""

import re
from fractions import Fraction

from page import LECTURE, figures, open_run, show, step_texts
from selenium.webdriver.common.keys import Keys


def shown_report(browser, oracle):
    return oracle.report(browser.driver.current_url.rsplit("/", 1)[1].split("?")[0])


def test_a_click_flips_a_bit_and_the_tape_reads_as_the_decoder_read_it(browser, oracle):
    true = show(browser, oracle, LECTURE, scheme="exact")
    browser.click("Flip bit 4, now 1")
    browser.expect("bit 4 flipped", "hgroup")
    browser.expect("0100 distance = 2: It is 2 items on. That is item 2. "
                   "Wrong: the true tape has 0101.", ".caption")
    assert browser.texts(".tape .wrong") == ["0"]
    assert shown_report(browser, oracle)["packing"] == [{"index": 2, "count": "1"}]
    assert step_texts(browser)[1] == (
        "no bits copies = 1: Take 1 copy of it. With no other choice, that is free.",
        "Pack 1 copy of item 2, of size 0.61.")
    assert figures(browser)["Guarantee"] == "–"
    browser.expect("none is claimed on this tape", ".outcome")

    browser.click("Flip bit 5, now 0")
    browser.expect("bits 4, 5 flipped", "hgroup")
    browser.click("Flip bit 7, now 0")
    browser.expect("bits 4, 5, 7 flipped", "hgroup")
    rule = shown_report(browser, oracle)["broken_rule"]
    rule = re.sub(r"\d+/\d+", lambda fraction: f"{float(Fraction(fraction[0])):g}", rule)
    browser.expect(rule, ".note")
    assert step_texts(browser)[-1][1] == f"A rule is broken, so play stops ({rule})."
    browser.expect("That is item 4, for which no room is left.", ".step-list")

    browser.click("Back to the true tape")
    browser.expect("✓ met", ".outcome")
    assert shown_report(browser, oracle)["advice"] == true["advice"]
    assert not browser.all(".wrong")


def test_the_keyboard_flips_a_bit_and_flips_it_back(browser, oracle):
    show(browser, oracle, LECTURE, scheme="exact")
    browser.script("document.querySelector('.stepper a').focus()")
    browser.press(Keys.TAB, Keys.END, Keys.HOME, *[Keys.RIGHT] * 5, Keys.LEFT, Keys.ENTER)
    browser.expect("bit 4 flipped", "hgroup")
    browser.find(".wrong:focus")
    browser.press(Keys.SPACE)
    browser.expect("✓ met", ".outcome")


def test_a_flip_keeps_a_given_tape_and_the_noise(browser, oracle):
    before = show(browser, oracle, LECTURE, scheme="one-bit", tape="01", noise="1", seed=5)
    browser.expect("a given tape · noise 1", "hgroup")
    assert before["advice"] == "1" and browser.texts(".tape .wrong") == ["1", "0"]
    browser.click("Flip bit 0, now 1")
    browser.expect("a given tape · bit 0 flipped · noise 1", "hgroup")
    after = shown_report(browser, oracle)
    assert (after["advice"], after["seed"]) == ("0", 5)

    game = oracle.open(oracle.upload("1/3"), tape="1")
    game.finish(step=1).ok()
    open_run(browser, oracle, game.id)
    assert browser.all(".tape .bits") and not browser.all(".strips button")


def test_the_page_names_the_items_that_the_decoder_reached(browser, oracle):
    """Item 1 can never be packed, so the first distance leads past it."""
    show(browser, oracle, ["2", "0.6", "0.3", "0.35"], scheme="01-near-optimal",
         params={"epsilon": "1"}, tape="0011110")
    assert re.findall(r"That is item (\d)", browser.text(".step-list")) == ["2", "3"]
