"""From an instance to a result."""

import pytest
from page import MARKUP, MARKUP_PLUGIN, choose, figures, paste_instance, run_and_report, step_texts
from programs import ORACLE, ROOT, run
from service import Oracle

DROP = """
    const transfer = new DataTransfer();
    transfer.items.add(new File([arguments[2]], arguments[1]));
    arguments[0].dispatchEvent(new DragEvent("drop", {dataTransfer: transfer, bubbles: true}));
"""
FAMILIES = {
    "Theorem 1: just over half": ["half", "--epsilon", "1/100"],
    "Theorem 3: the staircase": ["staircase", "--n", 5, "--epsilon", "1/100"],
    "Theorem 5: thirds": ["thirds", "--n", 5, "--epsilon", "1/10"],
    "Theorem 7: multiples": ["multiples", "--n", 5],
    "Theorems 8 and 9: growing values": ["growing-values", "--n", 4, "--epsilon", "1/10"],
    "Doubling: 7/6 with log n bits": ["doubling", "--n", 6, "--epsilon", "1/10"],
}


def id_of(oracle, file):
    return oracle.post("/v1/instances", file.read_bytes()).ok()["id"]


def test_the_first_visit_is_one_click_from_a_result(browser, oracle):
    browser.open(oracle.url)
    report = run_and_report(browser, oracle)
    assert report["instance"] == id_of(oracle, ROOT / "docs" / "examples" / "lecture.json")
    assert figures(browser) == {
        "Ratio": "1", "Advice bits": "18", "Gain": "1", "Optimum": "1", "Guarantee": "1.1"}
    fetched = browser.script("return performance.getEntriesByType('resource').map((e) => e.name)")
    assert fetched and all(url.startswith(oracle.url) for url in fetched)


def test_the_examples_are_members_of_the_papers_families(browser, oracle, tmp_path):
    browser.open(oracle.url)
    for example, flags in FAMILIES.items():
        choose(browser, "Example", example)
        text = browser.control("Items, in order of arrival").get_property("value")
        run(ORACLE, "generate", *flags, "--out", tmp_path / flags[0])
        members = [id_of(oracle, file) for file in (tmp_path / flags[0]).iterdir()]
        assert oracle.post("/v1/instances", text).ok()["id"] in members

    choose(browser, "Example", "Theorem 10: large and small")
    run_and_report(browser, oracle)
    browser.expect("room for small items, in deltas = 8: It is small", ".step-list")


def test_the_doubling_example_is_filled_by_two_names_and_a_description(browser, oracle):
    browser.open(f"{oracle.url}/#/?example=doubling&scheme=indices&k=2")
    report = run_and_report(browser, oracle)
    assert [entry["index"] for entry in report["packing"]] == [3, 5, 6] and report["ratio"] == "1"
    browser.expect("It is the next item that gains at least", ".step-list")


def test_errors_appear_in_place_and_nothing_typed_is_lost(browser, oracle):
    browser.open(oracle.url)
    paste_instance(browser, "size\n3\nfive\n")
    browser.fill("ε", "0")
    browser.click("Run and replay")
    browser.expect("five", "form .problem")
    paste_instance(browser, "size\n3\n5\n")
    browser.click("Format and capacity")
    browser.fill("Capacity", "11")
    browser.click("Run and replay")
    browser.expect("epsilon", "form .problem")
    browser.fill("ε", "0.25")
    report = run_and_report(browser, oracle)
    assert (report["params"], report["capacity"], report["items"]) == ({"epsilon": "1/4"}, "11", 2)

    browser.driver.back()
    assert browser.control("ε").get_property("value") == "0.25"
    assert browser.control("Items, in order of arrival").get_property("value") == "size\n3\n5\n"


def test_results_say_how_the_file_was_read(browser, oracle):
    browser.open(oracle.url)
    paste_instance(browser, f"{MARKUP}\ncapacity = 10\nweights = [3, 5, 4]\n")
    run_and_report(browser, oracle)
    browser.expect("Read as arrays: 3 items, capacity 10.", ".reading")
    browser.expect("line 1: '<img src=x", ".reading li")
    browser.click("Compare")
    browser.click("Compare all schemes")
    browser.expect("line 1: '<img src=x", ".reading li")
    assert browser.all("main img") == []


def test_the_flags_that_a_refusal_asks_for_can_be_typed(browser, oracle):
    browser.open(oracle.url)
    paste_instance(browser, '{"items": [1]}\n{"capacity": 10, "items": [[4, 3], [7, 5]]}\n')
    browser.click("Run and replay")
    browser.expect("--format json:value,size --pick K", "form .problem")
    browser.click("Format and capacity")
    browser.fill("Format", "json:value,size")
    browser.fill("Pick", "2")
    assert run_and_report(browser, oracle)["optimum"] == "14"


def test_an_oracle_that_has_stopped_is_named_as_the_cause(browser):
    with Oracle() as oracle:
        browser.open(oracle.url)
        browser.control("Run and replay")
    browser.click("Run and replay")
    browser.expect("the oracle does not answer", "form .problem")


@pytest.mark.parametrize("encoding, items", [("utf-16", 3), ("ascii", 20_000)])
def test_a_file_goes_to_the_oracle_as_it_is(browser, oracle, tmp_path, encoding, items):
    (tmp_path / "sizes.csv").write_text("size\n" + "0.251\n" * items, encoding)
    browser.open(oracle.url)
    browser.control("Or open a file").send_keys(str(tmp_path / "sizes.csv"))
    browser.expect("sizes.csv: ")
    report = run_and_report(browser, oracle)
    assert (report["instance_name"], report["items"]) == ("sizes.csv", items)


def test_a_plug_in_is_offered_and_every_name_stays_text(browser):
    def check(selector):
        browser.expect(MARKUP, selector)
        assert browser.all("main img") == []

    with Oracle(*MARKUP_PLUGIN) as oracle:
        browser.open(oracle.url)
        browser.script(DROP, browser.control("Items, in order of arrival"), MARKUP, "1/3")
        check(".card:first-child")
        choose(browser, "Scheme", "markup")
        check(".row")
        assert run_and_report(browser, oracle)["params"] == {"fields": "2"}
        for selector in "h1", "hgroup p", ".tape":
            check(selector)
        assert step_texts(browser) == [
            (f"10 {MARKUP} = 2 10 constructor = 2", "Pack 3 copies of item 1, of size 1/3.")]
        browser.click("Compare all schemes on this instance")
        browser.click("Compare all schemes")
        check(".fault")
        browser.click("History")
        check(".name")
        browser.click("quitter")
        check(".problem")
        browser.click("Play")
        choose(browser, "Scheme", "markup")
        check(".guide")
