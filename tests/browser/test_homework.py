"""A task with its answer hidden, as a link and as a page, and the handout."""

import json
import random
import re
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx
from playwright.sync_api import expect

import augviz
from augviz.export import exported
from augviz.pipeline import run

ANSWER = re.compile(r"Optimal|optimum|cost 12|Add \d")


def expect_the_task(user):
    expect(user.narration).to_contain_text("still open")
    expect(
        user.page.get_by_role("navigation", name="Stages").get_by_role("button")
    ).to_have_text(["Input"])
    assert not ANSWER.search(user.page.title() + user.page.locator("body").inner_text())


def test_a_shared_task_keeps_its_answer_until_the_student_asks(user, visit):
    lecturer = user
    lecturer.button("Proof").click()
    lecturer.page.get_by_text("Save", exact=True).click()
    lecturer.button("Pick steps for a handout, slides or a lesson…").click()
    lecturer.page.get_by_role("checkbox", name="Tree").uncheck()
    lecturer.page.get_by_label("Caption of step").fill("Why <no> less?")
    lesson = json.loads(lecturer.download("Lesson"))["lessons"][0]
    assert {"stage": "Proof", "step": 1, "text": "Why <no> less?"} in lesson["steps"]
    page = lecturer.download("Page to print")
    assert b"<h2>Proof" in page and b"<h2>Tree" not in page
    assert b"Why &lt;no&gt; less?" in page
    lecturer.button("Close the list").click()
    lecturer.button("Share").click()
    lecturer.page.get_by_role("checkbox", name="Hide the answer").check()
    link = lecturer.page.get_by_label("Share link").input_value()

    student = visit(link)
    expect_the_task(student)
    student.button("Back").click()
    student.button("Last step").click()
    expect(student.narration).to_contain_text("Today, losing")
    assert json.loads(student.save("The instance as JSON"))["graph"]["hide_answer"]
    assert b'"best":[' not in student.save("The animation as one HTML file")
    expect(student.page.locator("[aria-label='The answer']")).to_have_count(0)
    for tab in ("Explain", "Data"):
        student.tab(tab)
        expect(student.panel(tab)).to_contain_text("The answer is hidden")
    student.tab("Draw")
    drawing = student.panel("Draw")
    expect(drawing).to_contain_text("edge of a weakest cut")
    expect(drawing).not_to_contain_text("chosen link")
    student.tab("Watch")
    student.page.reload()
    expect_the_task(student)

    student.button("Show the answer").click()
    expect(student.headline).to_contain_text("cost 12. Optimal.")
    expect(student.button("Proof")).to_be_visible()
    expect(student.narration).to_contain_text("The optimum is")
    student.tab("Draw")
    expect(drawing).to_contain_text("chosen link")
    student.page.reload()
    expect(student.headline).to_contain_text("cost 12. Optimal.")

    student.page.goto(link)
    expect_the_task(student)
    student.choose("Sample", augviz.load("sample:cut-nodes").name)
    expect(student.headline).to_contain_text("Optimal.")
    student.button("Result").click()
    student.button("Share").click()
    expect(student.page.get_by_role("note")).to_contain_text("sees the answer too")


def test_a_saved_task_checks_own_links_and_writes_money_as_money(open_export):
    pairs = combinations("ABCDEFGHI", 2)
    links = [
        (*pair, Fraction("450.5") if pair == ("A", "I") else 100) for pair in pairs
    ]
    instance = replace(
        augviz.Instance.from_networkx(nx.path_graph("ABCDEFGHI"), links), cost_unit="$"
    )
    done = run(instance, watch=True)
    user = open_export(exported(done, "html", hide_answer=True))
    expect_the_task(user)
    expect(user.narration).to_contain_text("type any of the 36 candidates")
    expect(user.button("Link A–I")).to_have_count(0)
    user.find("A I")
    expect(user.narration).to_contain_text("Cost $450.50. That is an answer: A–I.")
    expect(user.button("Compare").or_(user.button("Show the answer"))).to_have_count(0)
    user.button("Link A–I").press("Enter")
    expect(user.narration).to_contain_text("8 cuts still open")
    user.button("Back").click()
    user.find("A")
    expect(user.inspector).to_contain_text("not its answer")

    user = open_export(exported(done, "html"))
    user.page.get_by_text("Practise", exact=True).click()
    user.button("Beat the solver").click()
    user.button("Show the answer").click()
    expect(user.narration).to_contain_text("at $200.")


def test_a_saved_player_has_its_notes_and_its_credit(open_export):
    palmetto = augviz.load("topohub:topozoo/Palmetto")
    user = open_export(augviz.show(palmetto).html)
    expect(user.page.get_by_text("Knight et al.")).to_be_in_viewport(ratio=1)
    expect(user.page.get_by_role("note")).to_be_hidden()
    user.page.get_by_role("button", name="Notes").click()
    expect(
        user.page.get_by_role("listitem").get_by_text("has 4 bridges")
    ).to_be_visible()
    assert b"Knight et al." in user.save("This step as SVG")


def test_the_game_with_terminals_rules_as_the_checker_does(open_export):
    links = [("A", "C", 1), ("C", "D", 2), ("A", "D", 5), ("B", "E", 1)]
    instance = augviz.Instance.from_networkx(
        nx.path_graph("ABCDE"), links, k=3, terminals=["A", "D"], parallel="copies"
    )
    done = run(instance, watch=True)
    user = open_export(exported(done, "html", hide_answer=True))
    expect(user.narration).to_contain_text("A and D need 3 separate paths, and have 1")
    copies, rulings = [0] * len(links), set()
    for row in random.Random(1).choices(range(len(links)), k=25):
        user.button(f"Link {instance.link_name(row)}").press("Enter")
        copies[row] = (copies[row] + 1) % 3
        rows = [row for row, count in enumerate(copies) for _ in range(count)]
        text = user.narration.text_content()
        is_answer = done.question.fault(rows) is None
        assert ("That is an answer" in text) == is_answer
        assert f"Cost {instance.links.total(rows)}." in text
        rulings.add(is_answer)
    assert rulings == {True, False}

    user = open_export(exported(done, "html"))
    user.page.get_by_text("Practise", exact=True).click()
    user.button("Beat the solver").click()
    for row in done.chosen:
        user.button(f"Link {instance.link_name(row)}").press("Enter")
    user.button("Compare").click()
    expect(user.narration).to_contain_text("You matched it!")


def test_an_exercise_plays_by_touch_and_prints_on_one_page(visit, tmp_path):
    made = augviz.exercises(1, structure="cactus")
    made.save(tmp_path)
    phone = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
    user = visit((tmp_path / "students" / "01.html").as_uri(), **phone)
    assert not ANSWER.search(user.page.locator("body").inner_text())
    labels = user.page.locator(".av-picture").first.locator("text")
    expect(labels).to_have_count(10 + 8)
    result = made[0].result
    for link in result.links:
        expect(user.narration).to_contain_text("need 3 separate paths")
        user.button(f"Link {link.source}–{link.target}").tap()
    expect(user.narration).to_contain_text(
        f"Cost {result.cost}, with 3 of 3 links. That is"
    )
    for name in ("students/01-sheet.html", "solutions/01-solution.html"):
        printed = visit((tmp_path / name).as_uri()).page.pdf(format="Letter")
        assert len(re.findall(rb"/Type /Page\b", printed)) == 1
