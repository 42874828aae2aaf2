"""Bare figures, the arrangement that they keep, and picked steps."""

import io
import json
import re
import shutil
import subprocess
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest
from PIL import Image, ImageChops

import augviz
from augviz.app.document import digest_of
from augviz.export.labels import overlap
from augviz.formats import sample
from augviz.lessons.course import course
from augviz.lessons.picked_steps import lesson_file
from augviz.pipeline import run
from augviz.story import build_story
from tests.support.command import call
from tests.support.names import NAMES

TOUR = augviz.load("sample:tour")


def drawn(name, show, **size):
    return augviz.figure(sample(name), show, **size).drawn


def styles_of(figure):
    return {shape.style for shape in figure.shapes} - {"gap", "leader", "clearing"}


@pytest.mark.parametrize(
    ("show", "styles", "labels"),
    [
        ("network", {"plain edge", "plain node"}, 17),
        ("input", {"plain edge", "plain node", "candidate link"}, 17 + len(TOUR.links)),
        ("classes", {"plain edge", "plain node", "class band"}, 17),
        ("tree", {"plain edge", "plain node", "class node"}, 10),
        ("corners", {"plain edge", "leaf node", "fork node", "chain node"}, 10),
        ("kernel", {"plain edge", "leaf node", "fork node"}, 6),
        ("answer", {"plain edge", "plain node", "chosen link"}, 17 + 3),
    ],
)
def test_a_picture_has_all_its_labels_and_only_its_own_marks(show, styles, labels):
    figure = drawn("tour", show)
    assert (styles_of(figure), len(figure.labels)) == (styles, labels)
    for one, other in combinations(figure.labels, 2):
        assert not overlap(one.room, other.room)


@pytest.mark.parametrize("width", ["12.7cm", "127 mm", "5in", "361.35pt", 12.7])
def test_the_type_keeps_its_size_at_the_stated_width(width):
    figure = augviz.figure(sample("triangle"), "input", width=width, font_size=9)
    root = ElementTree.fromstring(figure._repr_svg_())
    scale = 360 / float(root.get("viewBox").split()[2])
    assert root.get("width") == "360pt"
    assert scale * float(root.get("font-size")) == pytest.approx(9)


def test_pdf_and_png_have_that_width_and_are_cropped(tmp_path):
    for kind in ("pdf", "png"):
        options = "--show", "input,cactus", "--width", "5in"
        done = call("figure", "sample:cactus", "-o", tmp_path / f"a.{kind}", *options)
        assert "12.7 × " in done.stdout and done.exit_code == 0
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert re.search(rb"/MediaBox \[0 0 360 ", pdf) and b"/ToUnicode" in pdf
    image = Image.open(io.BytesIO((tmp_path / "a.png").read_bytes())).convert("L")
    left, top, right, bottom = ImageChops.invert(image).getbbox()
    assert image.width == 1500 and right - left > 0.9 * image.width
    assert 0 < top < 20 and 0 < image.height - bottom < 20


def test_views_of_one_network_share_their_scale_and_level():
    shapes = drawn("tour", "input,answer").shapes
    places = [shape.at for shape in shapes if shape.node]
    shifts = [two - one for one, two in zip(places[:17], places[17:], strict=True)]
    assert shifts == pytest.approx([shifts[0].real] * 17)


def test_pictures_too_cramped_in_a_column_take_several_rows():
    abilene = augviz.load("topohub:topozoo/Abilene")
    figure = augviz.figure(abilene, "input,cactus,kernel", width="8.5cm").drawn
    assert (len(figure.labels), figure.unwritten) == (11 + 8 + 8, 0)
    size = figure.inked().size
    assert size.real <= figure.size.real and size.imag <= figure.size.imag
    for one, other in combinations(figure.labels, 2):
        assert not overlap(one.room, other.room)


def test_options_are_read_as_people_type_them(tmp_path):
    typed = "--show", "input", "--show", "tree", "--font-size", "9pt"
    call("figure", "sample:triangle", "-o", tmp_path / "a.tikz", *typed)
    augviz.figure(sample("triangle"), "input,tree", font_size=9).save(
        tmp_path / "b.tex"
    )
    assert (tmp_path / "a.tikz").read_bytes() == (tmp_path / "b.tex").read_bytes()


def test_a_height_bounds_the_figure():
    assert drawn("tour", "input", width=14, height="2in").size.imag * 8 / 12 <= 145


def test_a_letter_without_a_font_is_told_of(tmp_path):
    private = "\U0001e800"  # Mende Kikakui, in none of the usual fonts
    instance = augviz.Instance.from_networkx(nx.path_graph(["Łódź", "b", private]))
    with pytest.warns(UserWarning, match=f"has {private}, so"):
        augviz.figure(instance).save(tmp_path / "a.pdf")


def tikz_of(instance, show, tmp_path):
    augviz.figure(instance, show).save(tmp_path / "fig.tex")
    return (tmp_path / "fig.tex").read_text(encoding="utf-8")


def test_tikz_is_the_network_in_named_nodes_and_a_line_an_edge(tmp_path):
    text = tikz_of(TOUR, "input", tmp_path)
    nodes = re.findall(r"\\node\[plain node, label=\{.*:(\w+)\}\] \((\w+)\) at", text)
    assert nodes == [(name, name) for name in TOUR.labels]
    edges = re.findall(r"\\draw\[plain edge\] \((\w+)\) -- \((\w+)\);\n", text)
    assert nx.utils.edges_equal(edges, list(TOUR.to_networkx().edges()))
    links = re.findall(r"\[candidate link\] \((\w+)\) to.* \{(\d+)\} \((\w+)\);", text)
    assert links == [
        (TOUR.labels[u], str(cost), TOUR.labels[v])
        for u, v, cost, _ in TOUR.links.rows()
    ]
    assert text.count("/.style") <= 6


@pytest.mark.slow
def test_tikz_compiles_pasted_into_a_slide_whatever_the_names(tmp_path, unavailable):
    if not shutil.which("pdflatex"):
        unavailable("needs pdflatex, with beamer")
    names = [*NAMES, "[a]:b,c;", "1", "a.b", "ab", "#~^&", "Москва", "القاهرة", "🙂"]
    instance = augviz.Instance.from_networkx(nx.path_graph(names))
    text = tikz_of(instance, "answer,corners", tmp_path)
    picture = re.search(r"(?s)\\begin\{tikzpicture\}.*\\end\{tikzpicture\}", text)[0]
    picture = re.sub(r"\\draw\[chosen link\].*", r"\\only<2>{\g<0>}", picture)
    (tmp_path / "talk.tex").write_text(
        r"\documentclass{beamer}\usepackage{tikz,lmodern}\begin{document}"
        rf"\begin{{frame}}{picture}\end{{frame}}\end{{document}}",
        encoding="utf-8",
    )
    for name, pages in (("fig", b"(1 page"), ("talk", b"(2 pages")):
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", name]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
        assert pages in done.stdout, done.stdout[-1500:]


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("figure tour -o a.jpg", 2, "must end in .pdf, .svg"),
        ("figure tour -o a.svg --show cactus,kernal", 2, "no picture .kernal.*kernel"),
        ("figure tour -o a.svg --width 300", 2, "2 to 120 cm"),
        ("figure tour -o a.svg --font-size nan", 2, "4 to 48 points"),
        (
            "figure tour -o a.svg --width 2 --show tree,tree,tree,tree,tree",
            2,
            "not fit",
        ),
        ("figure islands -o a.svg --show tree", 2, "no cactus.* has network, input"),
        ("figure too-many-leaves -o a.svg", 1, "no answer to draw"),
        ("export tour -o a.html --steps 3,10-8", 2, ".10-8. is neither"),
        ("export triangle -o a.html --steps 3,999", 2, "no step 999: this story has"),
        ("export tour -o a.svg --steps 3", 2, "use --step"),
        (
            "export tour -o a.tex --handout --hide-answer --steps 9",
            2,
            "only steps 1 to",
        ),
    ],
)
def test_what_cannot_be_drawn_is_refused(tmp_path, monkeypatch, line, status, words):
    monkeypatch.chdir(tmp_path)
    command, name, *options = line.split()
    done = call(command, f"sample:{name}", *options)
    assert done.exit_code == status and re.search(words, done.output), done.output
    assert not list(tmp_path.iterdir())


def test_figures_keep_an_arrangement_that_fits(tmp_path):
    nodes = build_story(run(TOUR, watch=True))["scenes"]["structure"]["nodes"]
    rows = [[node["key"], 100 * at, 40 * (at % 2)] for at, node in enumerate(nodes)]
    file = tmp_path / "a.json"

    def places(arrangement):
        file.write_text(augviz.to_json(replace(TOUR, arrangement=arrangement)))
        assert digest_of(augviz.load(file)) == digest_of(TOUR)
        shapes = augviz.figure(augviz.load(file), "corners").drawn.shapes
        return [shape.at for shape in shapes if shape.node]

    first, *_ = moved = places({"structure": rows})
    unit = (moved[1] - first) / (100 + 40j)
    assert moved == pytest.approx([first + unit * complex(x, y) for _, x, y in rows])
    assert places({"structure": rows[1:], "other": rows}) == places({})
    with pytest.raises(augviz.InputError, match=r"arrangement.*\[key, x, y\]"):
        places({"structure": [[0, "left", 1]]})


def test_listed_steps_can_be_picked(tmp_path):
    listed = json.loads(call("steps", "sample:triangle", "--json").stdout)["steps"]
    assert listed[-1]["stage"] == "Proof"
    file, numbers = tmp_path / "a.html", f"{len(listed)}, 3,8-10"
    wanted = [listed[number - 1] for number in (3, 8, 9, 10, len(listed))]
    call("export", "sample:triangle", "-o", file, "--handout", "--steps", numbers)
    printed = re.findall(r"<b>(\d+)</b><p>(.{20})", file.read_text(encoding="utf-8"))
    assert printed == [(str(step["step"]), step["text"][:20]) for step in wanted]
    call("export", "sample:triangle", "-o", file, "--steps", "3")
    page = file.read_text(encoding="utf-8")
    assert listed[2]["text"][:40] in page and listed[0]["text"][:40] not in page


@pytest.mark.parametrize("engine", ["auto", "milp"])
def test_a_saved_lesson_plays_the_picked_steps_with_their_captions(engine):
    story = build_story(run(sample("triangle"), engine, watch=True))
    picks = {len(story["steps"]) - 1: "", 2: "Wer <b>fällt</b> aus?", 5: ""}
    file = lesson_file(sample("triangle"), engine, story, picks)
    (lesson,) = course(file.encode())[1]
    assert [(step["text"], step["panes"]) for step in lesson["steps"]] == [
        (picks[number] or step["text"], step["panes"])
        for number, step in enumerate(story["steps"], start=1)
        if number in picks
    ]
    with pytest.raises(augviz.InputError, match=r"Step 1.* no step 77: Input has"):
        course(file.replace('"step": 2', '"step": 77', 1).encode())
