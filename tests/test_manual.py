"""The manual's links lead somewhere, and its examples do what it shows."""

import doctest
import json
import re
import shlex
from pathlib import Path

import pytest

import augviz
from augviz.cli import main
from augviz.formats.registry import FORMATS
from tests.support.command import call

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SOURCE_PATH = re.compile(r"`((?:augviz|tests|docs|benchmarks|tools)/[^`]*)`")


def name_of(page):
    return page.name


def text_of(page):
    return page.read_text(encoding="utf-8")


def prose_of(page):
    return BLOCK.sub("", text_of(page))


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    words = [re.sub(r"[^\w -]", "", heading.lower()) for heading in headings]
    return [heading.replace(" ", "-") for heading in words]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_and_source_paths_exist(page):
    prose = prose_of(page)
    for path in SOURCE_PATH.findall(prose):
        assert (ROOT / path).exists()
    without_code = re.sub(r"`[^`]*`", "", prose)
    for link in re.findall(r"\]\((?!https?:)([^)]*)\)", without_code):
        path, _, anchor = link.partition("#")
        target = page.parent / (path or page.name)
        assert target.exists()
        assert not anchor or anchor in anchors_of(target)


def test_every_public_name_is_in_the_manual():
    manual = "".join(text_of(page) for page in PAGES if page.name != "CHANGELOG.md")
    names = [*augviz.__all__, *FORMATS]
    for name, command in main.commands.items():
        assert f"`augviz {name}" in manual
        for parameter in command.params:
            names += [option for option in parameter.opts if option.startswith("-")]
    missing = {name for name in names if not re.search(rf"[` \[]{name}\b", manual)}
    assert not missing


def run_command(line):
    program, *arguments = shlex.split(line, comments=True)
    if program != "augviz":
        return None
    if arguments[0] == "app":  # it would serve for ever, so only its options are read
        main.commands["app"].make_context("app", arguments[1:])
        return None
    return call(*arguments)


def check_script(block):
    for line in block.splitlines():
        if result := run_command(line):
            assert result.exit_code == 0, result.output


def check_session(block):
    """`cat` shows a file that later commands read, and … stands for any text."""
    for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        line, _, shown = entry.partition("\n")
        if line.startswith("cat "):
            Path(line.removeprefix("cat ")).write_text(shown, encoding="utf-8")
            continue
        result = run_command(line)
        parts = [re.escape(part) for part in shown.split("…\n")]
        printed = result.stdout or result.stderr
        assert re.fullmatch(".*".join(parts), printed, re.DOTALL), printed


def check_python_session(block):
    examples = doctest.DocTestParser().get_doctest(block, {}, "manual", None, 0)
    assert not doctest.DocTestRunner().run(examples).failed


def check_module(block):
    exec(block, {})


CHECKS = {
    "sh": check_script,
    "console": check_session,
    "pycon": check_python_session,
    "python": check_module,
    "json": json.loads,
}


def examples_of(page):
    blocks = BLOCK.findall(text_of(page))
    return [(CHECKS[kind], block) for kind, block in blocks if kind in CHECKS]


def case_of(page):
    """These pages write whole players, which takes seconds."""
    if page.name in ("figures.md", "teaching.md", "heuristics.md"):
        return pytest.param(page, marks=pytest.mark.slow, id=page.name)
    return pytest.param(page, id=page.name)


@pytest.mark.parametrize("page", [case_of(page) for page in PAGES if examples_of(page)])
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for check, block in examples_of(page):
        check(block)
