"""One solve: prepare, plan, execute, diagnose, verify."""

from dataclasses import replace

from augviz.model import Clock, Instance, LinkTable, OutOfTime
from augviz.pipeline.diagnosis import diagnose, with_advice
from augviz.pipeline.execution import execute, no_answer, outcome
from augviz.pipeline.plans import Plan, engine_named, plan
from augviz.pipeline.question import Question, Weakest
from augviz.pipeline.reasons import reason
from augviz.pipeline.records import Run
from augviz.pipeline.tie_break import shortened


def run(
    given: Instance,
    engine: str = "auto",
    clock: Clock | None = None,
    watch: bool = False,
) -> Run:
    """Solve an instance and return every stage's record.

    `watch` records more detail, and changes no answer.
    """
    engine_named(engine)
    clock = clock or Clock()

    def solve() -> Run:
        question = Question.of(given, clock)
        return answer(question, plan(question, engine), clock, watch)

    try:
        return clock.within(solve)
    except OutOfTime:
        return _unprepared(given, clock)


def answer(
    question: Question,
    planned: Plan,
    clock: Clock,
    watch: bool = False,
    advice: bool = True,
) -> Run:
    """Without `advice`, no solve is spent on what would mend a lack of answers."""
    question, trace = execute(question, planned, clock, watch)
    given = question.instance
    result, chosen = outcome(question, trace.cover)
    obstacle = diagnose(question, trace, result, clock)
    if obstacle:
        if advice:
            obstacle = with_advice(question, obstacle, clock)
        result = replace(no_answer(given), reason=reason(question, obstacle))
        chosen = ()
    elif given.max_cost is not None and (result.cost or 0) > given.max_cost:
        result = replace(result, status="unknown", cost=None, links=(), weak=())
        chosen = ()
    found = Run(
        question=question,
        plan=planned,
        trace=trace,
        chosen=chosen,
        obstacle=obstacle,
        result=result,
        cancelled=clock.cancelled,
    )
    if planned.tie_breaker and result.status == "optimal":
        found = shortened(found, planned.tie_breaker, clock, watch)
    if result.cost is not None:
        clock.begin("Verifying the answer")
        if fault := found.question.fault(found.chosen):
            raise AssertionError(
                f"augviz found an answer that fails its own check: {fault}"
            )
    return found


def _unprepared(given: Instance, clock: Clock) -> Run:
    """Return the run whose candidates were not found, or answer checked, in time."""
    listed = given
    if given.candidates is None:
        listed = replace(given, candidates=LinkTable.from_rows([]))
    return answer(
        Question(listed, Weakest(0, None)),
        Plan("none", "The run stopped before it had a checked answer."),
        clock,
    )
