"""Nothing is timed here: a stage never ends, or says that its time has run out."""

import json
import signal
import subprocess
import sys
import time

import pytest

import augviz
from augviz.cli import main, proofs
from augviz.model import Clock, OutOfTime, deadline
from augviz.model.deadline import Deadline
from tests.support.command import call, lines

AMPLE = "--time-limit", 600
CUTS = "augviz.paper.structure.Cactus.__init__"  # which all work starts with
TRIANGLE = augviz.load("sample:triangle")


def endless(*_arguments, **_options):
    while True:
        pass


def too_late(*_arguments, **_options):
    raise OutOfTime


def await_abandoned_work():
    for _ in range(6000):
        if not deadline.has_abandoned_work():
            return
        time.sleep(0.01)
    pytest.fail("Work that was given up goes on.")


@pytest.fixture
def impatient(monkeypatch):
    """Work is given up all but at once, and must then come to its end."""
    monkeypatch.setattr(deadline, "TOLERANCE_SECONDS", 0.05)
    yield
    await_abandoned_work()


def test_work_that_is_given_up_tidies_up_and_ends(impatient):
    events = []

    def work():
        try:
            events.append("started")
            endless()
        finally:
            events.append("tidied")

    with pytest.raises(OutOfTime):
        Deadline(0.1).within(lambda: Deadline(600).within(work))
    await_abandoned_work()
    assert events[-1:] != ["started"]
    with pytest.raises(ZeroDivisionError):
        Deadline(600).within(lambda: 1 / 0)


def test_work_is_not_ended_half_way_through_an_import(tmp_path, monkeypatch):
    (tmp_path / "probe.py").write_text(
        "import sys\nis_safe = sys.modules['augviz.model.deadline']"
        "._can_end_at(sys._getframe())"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert not __import__("probe").is_safe
    assert deadline._can_end_at(sys._getframe())


def test_start_up_and_later_stages_come_off_the_limit():
    clock = Deadline(600, spent=200)
    assert 300 < clock.remaining() <= 400
    assert 200 < clock.leaving(100).remaining() <= 300
    assert clock.leaving(500).overdue() and not clock.expired()


def test_only_the_first_file_pays_for_the_start(monkeypatch):
    spent = []
    monkeypatch.setattr(
        "augviz.cli.reports.clock_of", lambda *given: spent.append(given[2]) or Clock()
    )
    long_ago = time.monotonic() - 1000
    with pytest.raises(SystemExit):
        main(["info", "sample:k4", "sample:k4"], obj=long_ago)
    assert spent[0] >= 1000 > spent[1]


TIMED = [
    name
    for name, command in main.commands.items()
    if name != "app" and any(option.name == "time_limit" for option in command.params)
]
NEEDS = {"kernel": "-o k.json", "export": "-o a.csv", "figure": "-o a.svg"}
NEEDS |= {"follow": "A", "paths": "A E"}


@pytest.mark.parametrize("name", TIMED)
@pytest.mark.parametrize("stage", ["augviz.cli.reports.load", CUTS])
def test_every_command_outlasts_a_stage_that_never_asks_the_clock(
    name, stage, impatient, monkeypatch, tmp_path
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(stage, endless)
    rest = NEEDS.get(name, "").split()
    result = call(name, "sample:triangle", *rest, "--time-limit", 0.01, "--json")
    assert (result.exit_code, len(lines(result))) == (3, 1)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("explain_link", [("A", "E")]),
        ("check_answer", [[("A", "E")]]),
        ("compare", []),
        ("protect", [4]),
        ("prove", []),
        ("figure", []),
    ],
)
def test_a_function_with_nothing_to_show_raises(
    name, arguments, impatient, monkeypatch
):
    function = getattr(augviz, name)
    monkeypatch.setattr(CUTS, endless)
    monkeypatch.setattr("augviz.api.figures.build_story", endless)
    with pytest.raises(TimeoutError):
        function(TRIANGLE, *arguments, time_limit=0.01)


def test_an_answer_whose_check_is_unfinished_is_not_reported(impatient, monkeypatch):
    monkeypatch.setattr("augviz.pipeline.Question.fault", endless)
    result = augviz.solve(TRIANGLE, time_limit=0.2)
    assert (result.status, result.cost, result.links) == ("unknown", None, ())
    assert not augviz.budget_curve(TRIANGLE, time_limit=0.01).complete


def test_the_quick_answer_outlasts_a_route_that_is_given_up(monkeypatch):
    monkeypatch.setattr("augviz.pipeline.safety_net.SMALL_NODES", 0)
    monkeypatch.setattr("augviz.pipeline.execution._follow", too_late)
    result = augviz.solve(augviz.load("sample:tour"), time_limit=600)
    assert result.status == "feasible" and result.lower_bound <= 12 <= result.cost


@pytest.mark.parametrize(
    ("stage", "options"), [("build_story", []), ("to_report", ["--report"])]
)
def test_a_page_that_is_not_ready_holds_the_answer(
    stage, options, monkeypatch, tmp_path
):
    monkeypatch.setattr(f"augviz.cli.export.{stage}", too_late)
    (file := tmp_path / "net.txt").write_text("<b> x\nx y\n")
    result = call("export", file, "-o", page := tmp_path / "a.html", *options, *AMPLE)
    assert result.exit_code == 3 and "holds only the answer" in result.stderr
    assert result.stdout.startswith("Add 1 link, cost 1. Optimal.")
    assert "<td>&lt;b&gt;<td>y<td>1" in page.read_text()


def test_a_notebook_gets_the_answer_too(monkeypatch):
    monkeypatch.setattr("augviz.api.notebook.build_story", too_late)
    assert "<td>A<td>D<td>4" in augviz.show(TRIANGLE, time_limit=600).html


@pytest.mark.parametrize("options", ["--hide-answer", "--steps 1", "--handout"])
def test_a_task_that_is_not_ready_gives_nothing_away(options, monkeypatch, tmp_path):
    monkeypatch.setattr("augviz.cli.export.build_story", too_late)
    page = tmp_path / "a.html"
    result = call("export", "sample:tour", "-o", page, *options.split(), *AMPLE)
    assert (result.exit_code, page.exists()) == (3, False)
    assert ("cost 12" in result.stdout) == (options != "--hide-answer")


@pytest.mark.parametrize(
    ("line", "stage", "lack"),
    [
        ("export", "augviz.api.proof_stage.with_proof", "the Proof stage"),
        ("export --report", "augviz.export.report.checked_proof", "the proof"),
        (
            "export --report",
            "augviz.export.report.findings._runner_up",
            "the runner-up or tipping price of 2 links",
        ),
        (
            "protect --money 4",
            "augviz.export.report.curve.spend",
            "what other sums buy",
        ),
    ],
)
def test_an_output_that_is_cut_short_says_so(line, stage, lack, monkeypatch, tmp_path):
    name, *options = line.split()
    page = tmp_path / "a.html"
    arguments = name, "sample:triangle", "-o", page, *options, *AMPLE
    assert call(*arguments).exit_code == 0
    monkeypatch.setattr(stage, too_late)
    result = call(*arguments)
    assert result.exit_code == 3
    assert f"Time ran out, so {page} lacks {lack}." in result.stderr
    assert (f"For want of time: {lack}." in page.read_text()) == bool(options)


def test_a_list_of_cuts_stops_at_the_limit(monkeypatch):
    clock = Clock()
    clock.overdue = iter([False] * 2 + [True]).__next__
    monkeypatch.setattr("augviz.cli.reports.clock_of", lambda *_: clock)
    found = augviz.minimum_cuts(TRIANGLE)
    monkeypatch.setattr("augviz.cli.cuts.timed_minimum_cuts", lambda *_: found)
    result = call("cuts", "sample:triangle", "--list")
    assert (result.exit_code, result.stdout.count("| the rest")) == (3, 2)
    assert "before all cuts were listed" in result.stderr


def interrupt(*_arguments, **_options):
    raise KeyboardInterrupt


def test_every_answer_is_printed_before_any_proof(monkeypatch, tmp_path):
    monkeypatch.setattr(proofs, "checked_proof", interrupt)
    files = "sample:tour", "sample:triangle"
    result = call("solve", *files, "--proof", tmp_path)
    assert (result.exit_code, result.stdout) == (130, call("solve", *files).stdout)
    result = call("solve", *files, "--proof", tmp_path, "--json")
    (line,) = lines(result)
    assert (result.exit_code, line["cost"], line["proof"]) == (130, 12, None)
    result = call("solve", "sample:tour", "--proof", "-")
    assert (result.stdout, "cost 12. Optimal" in result.stderr) == ("", True)
    assert not list(tmp_path.iterdir())


def test_a_proof_that_is_given_up_leaves_the_line_of_json(monkeypatch, tmp_path):
    monkeypatch.setattr(proofs.CheckedProof, "json", too_late)
    result = call("solve", "sample:tour", "none", "--proof", tmp_path, "--json", *AMPLE)
    late, missing = lines(result)
    assert (result.exit_code, late["cost"], late["proof"]) == (3, 12, None)
    assert "Time ran out" in late["proof_error"] and "error" in missing


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_ctrl_c_during_a_proof_keeps_the_answer(tmp_path):
    code = """if True:
        import runpy, signal
        from augviz.cli import progress, proofs
        def endless(*arguments, **options):
            while True:
                pass
        signal.signal(signal.SIGINT, signal.default_int_handler)
        proofs.checked_proof, progress.QUIET_SECONDS = endless, 0.05
        runpy.run_module("augviz", run_name="__main__")
    """
    line = "solve", "sample:tour", "--proof", tmp_path, "--json", "--time-limit", "600"
    pipes = dict.fromkeys(["stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(
        [sys.executable, "-c", code, *line], text=True, **pipes
    ) as run:
        before = ""
        while not (said := run.stderr.readline()).startswith("Proving the answer ("):
            assert said
            before = said
        run.send_signal(signal.SIGINT)
        assert json.loads(run.stdout.read())["cost"] == 12
        assert run.stderr.read().endswith("Interrupted.\n")
    assert before == "sample:tour: Add 3 links, cost 12. Optimal.\n"
    assert (run.returncode, list(tmp_path.iterdir())) == (130, [])


def test_a_proof_that_lacks_even_its_answer_blames_the_time_limit():
    with pytest.raises(TimeoutError, match="Time ran out"):
        augviz.prove(augviz.load("sample:tour"), time_limit=0)
