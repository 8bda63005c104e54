"""The page judges a run by the claims for its instance."""

from page import figures, show
from programs import BUILD
from service import Oracle


def test_the_outcome_shows_each_claim_or_why_there_is_none(browser):
    with Oracle("--plugin", BUILD / "tests" / "plugins" / "claims.so") as oracle:
        show(browser, oracle, [(1, 1), (1, 2)], scheme="claimer", params={"reads": "3"})
        assert figures(browser)["Guarantee"] == "4"
        assert "for 2 items; at most 2 claimed: ✗ missed" in browser.texts(".outcome small")

        show(browser, oracle, [(1, 1), (1, 200)], scheme="claimer")
        assert {"for 2 items", "outside its assumptions"} <= set(browser.texts(".outcome small"))
        assert any("item 2 has density 200" in note for note in browser.texts(".note"))
