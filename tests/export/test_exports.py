import csv
import io
import re
from xml.etree import ElementTree

import networkx as nx

from augviz.export import exported
from augviz.export.figure import step_figure
from augviz.export.shapes import PANE
from augviz.export.tex import tex_text
from augviz.formats import read_links, sample
from augviz.pipeline import run
from augviz.story import build_story
from augviz.story.text_size import extent
from tests.support.names import NAMES, awkward_instance
from tests.support.players import story_of_panes

RUN = run(awkward_instance(), watch=True)


def test_svg_holds_names_as_text():
    root = ElementTree.fromstring(exported(RUN, "svg"))
    assert set(NAMES[2:]) <= {element.text for element in root}
    assert {element.tag.partition("}")[2] for element in root} == {
        "rect",
        "path",
        "circle",
        "text",
    }


def step_texts(name, stage, after):
    """Return the texts of a step's SVG, which its TikZ must hold too."""
    done = run(sample(name), watch=True)
    story = build_story(done)
    step = [step["stage"] for step in story["steps"]].index(stage) + after
    texts = [
        element.text
        for element in ElementTree.fromstring(exported(done, "svg", story, step))
        if element.text
    ]
    tikz = exported(done, "tex", story, step)
    assert all(tex_text(text) in tikz for text in texts)
    return texts


def test_a_heat_map_step_shows_the_heat_map_with_titles_and_legend():
    texts = step_texts("tour", "Metric costs", 1)
    assert {
        "Completed costs, up to 1 link",
        "The tree of cuts",
        "cost 2",
        "cost 13",
        "corner: leaf",
    } <= set(texts)
    first_row = texts[20:29]  # after the ten names, twice each
    assert first_row == ["∞", "5", "∞", "∞", "∞", "6", "∞", "∞", "12"]
    # These belong to the network, which is covered.
    assert "Ash" not in texts and "class" not in texts


def test_a_table_step_shows_the_table():
    texts = step_texts("huge-costs", "Solve", -1)
    assert texts[:4] == ["Cost", "Bits", "Becomes", "Bits"]
    assert {"The costs, before and after", "398", "kernel link"} <= set(texts)


def test_tikz_escapes_names():
    text = exported(RUN, "tex")
    assert r":50\%\_\textbackslash{}x}" in text and "{[U+6771]}" in text


def test_csv_runs_no_formula_and_reads_back():
    text = exported(RUN, "csv")
    assert list(csv.reader(io.StringIO(text)))[1][:3] == [NAMES[0], "'=1+1", "1"]
    assert read_links(RUN.given, text.encode()).links.rows() == [
        (0, 2, 1, 1),
        (2, 4, 3, 1),
    ]


def test_graphml_is_the_augmented_graph():
    graph = nx.parse_graphml(exported(RUN, "graphml"))
    assert list(graph) == NAMES and not nx.has_bridges(graph)
    assert sum(added for *_, added in graph.edges(data="added")) == 2


def test_pages_hold_no_markup_from_names_and_ask_no_host():
    for kind in ("html", "pyvis"):
        page = exported(RUN, kind)
        assert NAMES[0] not in page
        assert not re.search(r"<(script|link)\s[^>]*(src|href)=\"(https?:|//)", page)


def test_a_figure_has_as_many_panes_as_its_step_and_its_words_fit():
    story = story_of_panes()
    figures = [step_figure(story, step) for step in range(5)]
    assert [figure.size.real / PANE.real for figure in figures] == [1, 3, 3, 3, 1]
    for figure in figures:
        assert all(
            extent(label.text).real <= figure.size.real for label in figure.labels
        )
    pane_of = {
        label.text: label.centre.real // PANE.real for label in figures[3].labels
    }
    assert [
        pane_of[text] for text in ("Prices", "77", "The network", "Costs", "∞")
    ] == [0, 0, 1, 2, 2]
