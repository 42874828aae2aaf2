"""Uploads, also on a slow line and for a user who does not wait."""

import re

from playwright.sync_api import expect

import augviz
from tests.support.app import UPLOAD_BOXES
from tests.support.names import NAMES, awkward_instance

ROADS = b"from,to\nAsh,Birch\nBirch,Cedar\nCedar,Dock\nDock,Elm\n"
PLACES = b"id,lon,lat\nAsh,0,0\nBirch,1,0\nCedar,1,1\nDock,0,1\nElm,0,2\n"
PRICES = "from,to,cost\nAsh,Elm,900 €\nAsh,Cedar,200 €\nCedar,Elm,250 €\n".encode()
NETWORK, CANDIDATES, NODES = UPLOAD_BOXES


def test_nothing_is_lost_between_uploads(user):
    page, limit = user.page, user.page.get_by_label("Cost limit", exact=True)
    notice, preview = page.locator(".st-key-notice"), page.locator(".st-key-preview")
    page.get_by_text("Upload a file").click()
    page.get_by_text("Advanced").click()
    user.delay_socket()

    user.drop("roads.csv", ROADS, NETWORK)
    page.wait_for_timeout(800)  # the server reads the network as the next file is sent
    user.drop("places.csv", PLACES, NODES)
    expect(user.headline).to_contain_text(re.compile(r"roads: .* 222 km"))

    user.drop("prices.csv", PRICES, CANDIDATES)
    limit.fill("50")
    expect(user.headline).to_contain_text("450 €")
    expect(limit).to_be_focused()
    page.keyboard.type("0\n")
    user.budget.fill("2")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Cost limit: 500 €.")).to_be_visible()

    user.choose("Terminals", "Ash")
    user.choose("Terminals", "Cedar")
    page.keyboard.press("Escape")
    expect(user.headline).to_contain_text("200 €")
    page.get_by_role("button", name="roads.csv: 5 nodes").click()
    user.choose("Role of column 1", "To")
    user.upload("new.csv", PRICES.replace(b"200", b"150"), which=1)
    expect(page.get_by_text("new.csv waits for roads.csv.")).to_be_visible()
    user.button("Use this reading").click()
    expect(user.headline).to_contain_text("150 €")
    expect(preview).to_be_hidden()

    user.upload("roads.csv", ROADS + b"Elm,Fir\n")
    expect(notice).to_contain_text("The prices of 3 candidates are kept.")
    expect(user.headline).to_contain_text("150 €")
    expect(user.budget).to_have_value("2")

    user.choose("Candidates", "All pairs")
    expect(notice).to_contain_text(
        "The cost limit of 500 € is cleared, as the costs are now in km."
    )
    expect(limit).to_have_value("")


def test_bad_files_new_readings_and_awkward_names(user):
    a_bad_file_gets_a_message_and_the_instance_stays(user)
    a_table_outlasts_a_new_reading_and_another_rule(user)
    user.page.keyboard.press("Escape")
    names_stay_text_in_every_tab_and_picture(user)
    a_network_in_pieces_leads_on_to_the_next_target(user)


def a_bad_file_gets_a_message_and_the_instance_stays(user):
    user.upload(
        "broken.json", b'{"nodes": [{"id": 1}], "edges": [{"source": 1, "target": 2}]}'
    )
    expect(user.page.get_by_role("alert")).to_contain_text(
        "broken.json: Edge 1: There is no node “2”."
    )
    expect(user.headline).to_contain_text("Valley railway")
    user.button("Cancel").click()  # or a table would wait for that file
    user.upload("links.csv", b"From;To;Price\nAsh;Quay;1,5\nOak;Kiln;2\n", which=1)
    expect(user.headline).to_contain_text("Add 2 links, cost 3.5.")


def a_table_outlasts_a_new_reading_and_another_rule(user):
    user.upload("path.csv", b"from,to,weight\na,b,1\nb,c,2\n")
    expect(user.headline).to_contain_text("path:")
    user.upload("prices.csv", b"from,to,cost\na,c,9\na,b,4\n", which=1)
    expect(user.headline).to_contain_text("cost 9.")
    user.page.get_by_role(
        "button", name="path.csv: 3 nodes, 2 edges, connected"
    ).click()
    user.page.get_by_text("Weights count parallel edges").click()
    expect(user.page.get_by_text("3 nodes, 3 edges, connected")).to_be_visible()
    user.button("Use this reading").click()
    expect(user.headline).to_contain_text("cost 4.")
    user.choose("Candidates", "All pairs")
    expect(user.headline).to_contain_text("cost 1.")
    user.choose("Candidates", "The 2 listed ones")
    expect(user.headline).to_contain_text("cost 4.")
    user.page.get_by_role("button", name="notes: path.csv: ").click()
    expect(
        user.page.get_by_text("The candidates come from prices.csv.")
    ).to_be_visible()


def a_network_in_pieces_leads_on_to_the_next_target(user):
    user.tab("Watch")
    user.upload("pieces.csv", b"from,to\np,q\nq,r\ns,t\n")
    expect(user.button("Pieces")).to_be_visible()
    user.button("Next: survive a failure").click()
    expect(user.button("Kernel")).to_be_visible()
    expect(user.page.get_by_label("Target k", exact=True)).to_have_value("2")


def names_stay_text_in_every_tab_and_picture(user):
    user.upload("names.json", augviz.to_json(awkward_instance()).encode())
    expect(user.headline).to_contain_text(NAMES[1] + NAMES[0])
    expect(user.narration).to_contain_text(
        f"This network has {len(awkward_instance().nodes)} nodes"
    )
    user.play_to_the_end()
    user.button("Proof").click()
    user.page.keyboard.press("ArrowLeft")
    expect(user.narration).to_contain_text(NAMES[0])
    assert NAMES[4] in user.save("This step as SVG").decode()
    assert user.save("This step as PNG").startswith(b"\x89PNG")
    user.choose_figure()
    assert b"\\begin{tikzpicture}" in user.download("TikZ")
    for tab in ("Draw", "Explain", "Data"):
        user.tab(tab)
    expect(user.page.frame_locator("iframe").locator("canvas")).to_be_attached()
    assert not any(frame.locator('img[src="x"]').count() for frame in user.page.frames)
