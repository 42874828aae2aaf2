"""The tables of the Draw and Data tabs."""

import json
from dataclasses import replace
from itertools import pairwise

import networkx as nx
from playwright.sync_api import expect

import augviz
from augviz.formats import to_fragment
from augviz.model import with_courses
from tests.support.editor import cell, type_into

ROW_HEIGHT = 35
PASTE = """(field, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  const event = new ClipboardEvent("paste", { clipboardData, cancelable: true });
  field.dispatchEvent(event);
}"""


def line(costs):
    links = [("A", "D", cost) for cost in costs]
    instance = augviz.Instance.from_networkx(nx.path_graph("ABCD"), links)
    return replace(instance, name="Line")


def open_network(user, instance):
    user.headline.wait_for()
    user.follow(to_fragment(instance))
    expect(user.headline).to_contain_text(instance.name)


def open_tables(user, instance):
    open_network(user, instance)
    user.tab("Draw")
    user.button("Tables").click()
    user.delay_socket()


def saved(user):
    user.tab("Watch")
    expect(user.narration).to_be_visible()
    return json.loads(user.save("The instance as JSON"))


def rows(items, *keys):
    return [tuple(item.get(key) for key in keys) for item in items]


def column(grid, number):
    """Streamlit paints a table on a canvas, and keeps a copy for screen readers."""
    return grid.locator(f'td[id^="glide-cell-{number}-"]')


def test_quick_edits_in_the_tables_and_the_sidebar_all_count(user):
    open_tables(user, replace(line([7, 9]), banned=(1,)))
    budget = user.budget
    message = user.page.get_by_role("application").get_by_role("alert")
    drawing = user.page.get_by_role("application").bounding_box()
    panel = user.page.get_by_role("region", name="Tables").bounding_box()
    assert drawing["x"] + drawing["width"] <= panel["x"] and drawing["width"] > 500

    # All these are made before the browser hears of the budget.
    budget.fill("4")
    budget.press("Enter")
    type_into(user, "Id of A", "Z\n")
    expect(cell(user, "Name of Z")).to_have_value("Z")
    type_into(user, "Id of B", "C\n")
    expect(message).to_have_text("Another node has the id “C”. It stays “B”.")
    user.button("3 edges").click()
    type_into(user, "From of a new edge", "D\tE\n")
    expect(message).to_have_text("New node: “E”.")
    user.button("2 candidates").click()
    type_into(user, "From of a new candidate", "z\tE\t20\nC\tE\t1,200\nB\tQ\t3\n")
    expect(message).to_contain_text("There is no node “Q”. The row is not used yet.")
    type_into(user, "To of a new candidate", "E\n")
    type_into(user, "Cost of Z–D", "5\n")
    type_into(user, "Cost of Z–D", "6x\n")
    expect(message).to_contain_text("“6x” is not a cost")
    expect(cell(user, "Cost of Z–D")).to_have_value("5")
    budget.fill("3")
    budget.press("Enter")
    type_into(user, "Weight of C–E", "1")  # and the reply comes in mid-word
    expect(user.headline).to_contain_text("Add 2 links, cost 8.")
    user.page.keyboard.type("0")
    user.page.get_by_role("application").click(position={"x": 20, "y": 20})

    user.button("Cost").click()
    user.button("Cost").click()
    dearest = (
        user.page.get_by_role("region", name="Tables").locator("tbody input").first
    )
    expect(dearest).to_have_value("C")
    assert user.download("Save the table as CSV").decode("utf-8-sig").split() == [
        "From,To,Cost,Weight",
        "C,E,1200,10",
        "Z,E,20,1",
        "Z,D,9,1",
        "Z,D,5,1",
        "B,E,3,1",
    ]

    result = saved(user)
    assert result["graph"]["p"] == 3
    assert rows(result["nodes"], "id", "label") == [(name, None) for name in "ZBCDE"]
    assert rows(result["edges"], "source", "target") == list(pairwise("ZBCDE"))
    assert rows(
        result["candidates"], "source", "target", "cost", "weight", "banned"
    ) == [
        ("Z", "D", 5, 1, None),
        ("Z", "D", 9, 1, True),
        ("Z", "E", 20, 1, None),
        ("C", "E", 1200, 10, None),
        ("B", "E", 3, 1, None),
    ]


def test_the_tables_of_a_map_take_positions_and_a_spreadsheets_cells(user):
    the_data_tab_sorts_costs_by_value_and_says_which_are_rounded(user)
    geant = augviz.load("topohub:topozoo/Geant2012")
    u, v = geant.edges[0]  # NL and BE
    doubled = replace(geant, edges=geant.edges[[0, *range(len(geant.edges))]])
    bent = with_courses(doubled, [(u, v, [(3, 52)]), (u, v, [(6, 51)])])
    open_tables(user, bent)
    message = user.page.get_by_role("application").get_by_role("alert")
    type_into(user, "Lat of MT", "95\n")
    expect(message).to_contain_text("must lie between -90 and 90")
    type_into(user, "Lat of MT", "33.5\n")
    user.page.get_by_role("checkbox", name="MT is a terminal").check()
    user.page.get_by_role("checkbox", name="NL is a terminal").check()
    the_nodes_are_saved_as_text_that_is_no_formula(user)
    user.button(f"{len(doubled.edges)} edges").click()
    user.button("Delete the row").first.click()
    user.button("Later rows").click()
    expect(user.page.get_by_text(f"51–{len(geant.edges)} of")).to_be_visible()

    user.button("Generated candidates").click()
    entry = cell(user, "From of a new candidate")
    entry.evaluate(PASTE, "MT\tNL\t4\r\nMT\tGR\tfree\r\n")
    expect(message).to_contain_text("Line 2: “free” is not a cost")
    entry.evaluate(PASTE, "MT\tNL\t4\r\nFI\tLV\t5\r\nMT\tGR\t6\r\n")
    user.page.get_by_role("searchbox", name="Filter the rows").fill("mt")
    cell(user, "Cost of MT–NL").evaluate(PASTE, "14\n12\n")
    expect(user.headline).to_contain_text("Add 1 link, cost 12.")

    result = augviz.formats.from_document(saved(user))
    malta = result.labels.index("MT")
    assert result.positions[malta].tolist() == [geant.positions[malta, 0], 33.5]
    assert [cost for _, _, cost, _ in result.links.rows()] == [14, 5, 12]
    assert set(result.terminals) == {geant.nodes[u], geant.nodes[malta]}
    assert result.edge_courses()[0].tolist() == [[6, 51]]


def the_nodes_are_saved_as_text_that_is_no_formula(user):
    cell(user, "Name of PT").fill('=1,"2"')
    user.page.keyboard.press("Enter")
    table = user.download("Save the table as CSV").decode("utf-8-sig")
    assert table.startswith("Id,Name,Lon,Lat,Terminal")
    assert ',"\'=1,""2""",-9.' in table


def the_data_tab_sorts_costs_by_value_and_says_which_are_rounded(user):
    for costs in (
        ["2.5", "9", "10", "100"],
        ["1/3", "0.5", "9", "10", str(10**30), str(10**30 + 1)],
    ):
        open_network(user, line([*costs[1::2], *costs[::2]]))
        user.tab("Data")
        grid = user.page.get_by_test_id("stDataFrame").nth(1)
        expect(column(grid, 2)).to_have_count(len(costs))
        grid.click(
            position={"x": 0.6 * grid.bounding_box()["width"], "y": ROW_HEIGHT / 2}
        )
        expect(column(grid, 2)).to_have_text(
            [cost.replace("1/3", "0.333… = 1/3") for cost in costs]
        )
    expect(user.page.get_by_text("Costs with ≈ are rounded")).to_be_visible()
