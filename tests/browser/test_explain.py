import re

import networkx as nx
from playwright.sync_api import expect

import augviz
from augviz.formats import to_fragment

WHY_BOX = "Type a link or a pair, or click one"


def test_explain_on_a_real_network(user):
    user.choose("Published network", "GÉANT 2012")
    user.tab("Explain")
    every_part_answers(user)
    user.settle()
    user.enter("Link budget p", "")
    a_ban_is_named_and_two_limits_are_mended_at_once(user)


def test_explain_on_small_networks(user):
    a_point_of_either_trade_off_shows_its_links_and_becomes_the_setting(user)
    my_answer_may_take_a_link_twice_and_every_open_cut_counts(user)


def every_part_answers(user):
    panel = user.panel("Explain")

    def ask(part, answer):
        panel.get_by_text(part, exact=True).click()
        expect(panel).to_contain_text(answer)
        user.settle()
        # GÉANT's costs are whole kilometres, wherever they stand.
        assert not re.search(r"\d\d\.\d", panel.inner_text())

    expect(panel).to_contain_text(
        "It costs 837 km, and would drop out above about 867 km."
    )
    user.button("Link FI–EE").press("Enter")
    expect(panel).to_contain_text("It alone covers 1 cut: the one that splits off FI.")
    user.button("Ban it").click()
    expect(user.headline).to_contain_text("with 1 link banned")
    expect(user.headline).not_to_contain_text("1,335 km")
    user.button("Clear pins and bans").click()
    expect(user.headline).to_contain_text("1,335 km")
    expect(user.page.get_by_text("Their cost")).to_be_visible()
    expect(panel).to_contain_text("MT–ME (837 km) is chosen.")
    user.settle()
    user.find("lv to FI", WHY_BOX)
    expect(panel).to_contain_text(
        re.compile(r"(FI–LV|LV–FI) \(\d+ km\) is not chosen.")
    )
    expect(panel).to_contain_text("With it: the best answer takes")
    ask("Trade-offs", "Below 3 links there is no answer")
    expect(panel.get_by_text("Why infeasible?")).to_have_count(0)
    ask("Paths", "From MT to DE. Today: 1 path;")
    user.find("it mt", "Find paths")
    expect(panel).to_contain_text("Today: no path left; MT is cut off.")
    expect(panel).to_contain_text("With the new links: 1 path left")
    ask("Compare", "5 cuts are still open")
    user.button("Link MT–ME").press("Enter")
    expect(panel).to_contain_text("3 cuts are still open")
    user.choose("This answer", "networkx")
    expect(panel).to_contain_text("more than the optimum, 1,335 km.")
    ask("Why, or why not?", "With it: the best answer takes")
    user.tab("Watch")
    user.tab("Explain")
    ask("Compare", "more than the optimum, 1,335 km.")
    user.enter("Link budget p", "2")
    ask(
        "Why infeasible?",
        "The smallest change that mends it: raise the budget to 3 links.",
    )
    user.button("Make that change").click()
    expect(user.headline).to_contain_text("1,335 km. Optimal.")


def a_point_of_either_trade_off_shows_its_links_and_becomes_the_setting(user):
    user.choose("Sample", "A tight budget")
    user.tab("Explain")
    user.page.get_by_text("Trade-offs", exact=True).click()
    user.settle()
    user.page.locator(".scatterlayer .point").first.click(force=True)
    panel = user.panel("Explain")
    expect(panel).to_contain_text("With at most 1 link, the least cost is 15.")
    expect(panel).to_contain_text("A–G (15)")
    user.button("Allow at most 1 link").click()
    expect(user.headline).to_contain_text("Add 1 link, cost 15.")

    user.page.get_by_text("Advanced", exact=True).click()
    user.enter("Cost limit", "14")
    user.page.get_by_text("Why infeasible?", exact=True).click()
    user.settle()
    expect(panel).to_contain_text("Or raise the budget to 2 links.")
    panel.get_by_role("button", name="See what 14 can protect").click()
    expect(panel).to_contain_text("left, worst first")
    expect(user.page.get_by_text("Cost limit: 14.")).to_be_visible()
    user.button("Save plan").click()
    with user.page.expect_download() as download:
        user.button("Report to print").click()
    assert "with 14 to spend" in download.value.path().read_text()
    user.page.keyboard.press("Escape")
    user.tab("Watch")
    user.page.get_by_text("Save", exact=True).click()
    user.button("The chosen links as CSV").click()
    expect(
        user.page.get_by_text("Nothing was saved: there is no answer")
    ).to_be_visible()
    user.tab("Explain")
    user.enter("Money to spend", "lots")
    expect(panel).to_contain_text("The money “lots” is not a number.")
    expect(panel).to_contain_text("failures today, worst first")
    user.enter("Money to spend", "7; 14")
    expect(panel).to_contain_text("in 2 phases, exposure goes ")
    expect(panel).to_contain_text("Phasing costs ")
    user.page.locator(".scatterlayer .point").nth(1).click(force=True)
    user.button("Use").click()
    user.button("Pin these links").click()
    expect(user.headline).to_contain_text("with 1 link pinned")


def a_ban_is_named_and_two_limits_are_mended_at_once(user):
    user.choose("Candidates", "Nearest nodes")
    user.enter("How many", "1")
    panel = user.panel("Explain")
    panel.get_by_text("Why, or why not?", exact=True).click()
    user.settle()
    user.find("mt me", WHY_BOX)
    user.button("Ban it").click()
    expect(panel).to_contain_text("The cause is the ban on MT–ME")
    expect(panel).to_contain_text(
        re.compile(r"Or keep every pin and ban, and offer (?!MT–ME)\S+ at \d+ km")
    )
    user.button("Lift it").click()
    expect(user.headline).to_contain_text("40 sites: one lost edge can split it. Add")
    user.tab("Explain")
    panel.get_by_text("Why, or why not?", exact=True).click()
    user.find("mt me", WHY_BOX)
    user.button("Ban it").click()
    expect(user.headline).to_contain_text(
        "with 1 link banned. There is no answer among"
    )
    user.choose("Candidates", "All pairs")
    expect(user.headline).to_contain_text("with 1 link banned. Add")
    panel.get_by_text("Why, or why not?", exact=True).click()
    user.button("Clear pins and bans").click()
    expect(user.headline).to_contain_text("1,335 km. Optimal.")
    user.enter("Link budget p", "2")
    user.page.get_by_text("Advanced").click()
    user.enter("Cost limit", "1,000")
    expect(panel).to_contain_text(
        "raise the budget to 3 links and raise the cost limit to 1,336 km."
    )
    user.button("Make that change").click()
    expect(user.headline).to_contain_text("1,335 km. Optimal.")
    user.choose("Their cost", "Money")
    user.enter("Per km", "€2k")
    expect(user.headline).to_contain_text(re.compile(r"2,67\d,\d{3} €\. Optimal"))


def my_answer_may_take_a_link_twice_and_every_open_cut_counts(user):
    path = augviz.Instance.from_networkx(
        nx.path_graph("ABC"), [("A", "C", 2), ("A", "B", 1)], k=3, parallel="copies"
    )
    user.follow(to_fragment(path))
    expect(user.headline).to_contain_text("Add 3 links, cost 5.")
    user.tab("Explain")
    panel = user.panel("Explain")
    panel.get_by_text("Compare", exact=True).click()
    for link, said in (
        ("A–C", "3 cuts are"),
        ("A–C", "1 link, at"),
        ("A–B", "1 cut is still open"),
    ):
        expect(panel).to_contain_text(said)
        user.settle()
        user.button(f"Link {link}").first.press("Enter")
    expect(panel).to_contain_text("It is as cheap as the optimum.")
