"""What was written for, or saved by, a release.

The files in each folder were made with the commit that names it.
"""

import json
import runpy
from pathlib import Path

import pytest

import augviz
from augviz.formats import from_fragment
from augviz.lessons.course import course
from tests.support.command import call

FIRST = Path(__file__).with_name("e36816d")
SECOND = Path(__file__).with_name("73b99f9")
INSTANCE = FIRST / "instance.json"
PROOF = SECOND / "proof.json"


def read(path):
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize(("release", "file"), [(FIRST, INSTANCE), (SECOND, PROOF)])
def test_a_program_prints_what_it_did(release, file, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["program.py", str(file)])
    runpy.run_path(release / "program.py")
    assert capsys.readouterr().out == read(release / "program.txt")


@pytest.mark.parametrize("release", [FIRST, SECOND])
def test_each_command_still_gives_the_same_keys_and_values(release, monkeypatch):
    monkeypatch.chdir(release)
    for line in read(release / "commands.jsonl").splitlines():
        arguments, status, printed = json.loads(line)
        result = call(*arguments, "--json", stdin=read(INSTANCE))
        assert result.exit_code == status, arguments
        assert printed.items() <= json.loads(result.stdout).items(), arguments


def test_an_instance_file_and_a_share_link_open_whole():
    shared = from_fragment(read(FIRST / "link.txt").strip())
    assert (shared.step, shared.engine) == (6, "milp")
    for instance in (augviz.load(INSTANCE), shared.instance):
        assert augviz.to_json(instance) == read(INSTANCE)


def test_a_proof_file_holds_but_not_for_other_links():
    proof = json.loads(read(PROOF))
    verdict = augviz.check_proof(proof)
    assert (verdict.holds, verdict.cost, verdict.cases) == (True, 18, 4)
    assert not augviz.check_proof(proof | {"links": proof["links"][1:]})


def test_a_lesson_file_opens_with_all_its_stages_and_words():
    text = read(FIRST / "lessons.json")
    _, stories = course(text.encode())
    stages = [[story["title"], list(story["stages"])] for story in stories]
    newer = {"join-up": ["Pieces"], "too-many-leaves": ["Metric costs", "Kernel"]}
    for title, names in newer.items():
        for name in names:
            dict(stages)[title].remove(name)
    assert stages == json.loads(read(FIRST / "lesson-stages.json"))
    for lesson, story in zip(json.loads(text)["lessons"], stories, strict=True):
        words = {lesson.get("intro"), lesson.get("outro")} - {None, ""}
        words |= {slide["text"] for slide in lesson.get("slides", [])}
        texts = {step["text"] for step in story["steps"]}
        assert words <= texts
        assert not any(text.startswith("Warning") for text in texts)
