"""The optimum beside approximate methods, and beside a caller's own links."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from augviz.analysis import LinkLike, OpenCut, rows_of
from augviz.analysis.choices import as_list, with_named
from augviz.analysis.compare.answers import Answer, ratio_text
from augviz.analysis.compare.comparison import OPTIMUM
from augviz.analysis.compare.methods import METHODS
from augviz.analysis.compare.table import Table, compare_all
from augviz.api.time_limits import before, clock_for, in_time, saving_seconds
from augviz.model import (
    Clock,
    Cost,
    InputError,
    Instance,
    Link,
    Result,
    Status,
    counted,
    format_cost,
    quoted,
)
from augviz.model.errors import placed
from augviz.model.instance import one_of
from augviz.pipeline import Question, links_of


@dataclass(frozen=True, kw_only=True)
class Swap:
    """With `removed` out and `added` in, the links are an answer, for `saving` less."""

    removed: tuple[Link, ...]
    added: tuple[Link, ...]
    saving: Cost  # above 0, unless the swap mends a fault

    def __repr__(self) -> str:
        effect = f"saves {format_cost(self.saving)}"
        if self.saving < 0:
            effect = f"costs {format_cost(-self.saving)} more"
        return (
            f"<Swap: {counted(len(self.removed), 'link')} out, {len(self.added):,} in,"
            f" {effect}>"
        )


@dataclass(frozen=True, kw_only=True)
class ComparedAnswer:
    """One answer beside the optimum that shares the most links with it."""

    name: str
    feasible: bool
    links: tuple[Link, ...]
    cost: Cost | None  # None with a `reason`
    # Cost / the comparison's lower bound; None unless feasible, or if that is cost / 0.
    ratio: Fraction | None
    fault: str | None  # why the links are no answer
    reason: str | None  # why a method gave no links
    spare: tuple[Link, ...]  # any one of these can go
    open_cuts: tuple[OpenCut, ...]  # the weakest first, up to 50
    extra: tuple[Link, ...] = ()  # not in that optimum
    missing: tuple[Link, ...] = ()  # only in that optimum
    swap: Swap | None = None  # improves these links
    spare_together: tuple[Link, ...] = ()  # spare links that can all go at once

    def __repr__(self) -> str:
        if self.cost is None:
            return f"<ComparedAnswer {self.name!r}: {self.reason}>"
        parts = [counted(len(self.links), "link"), _summary(self)]
        if self.fault:
            parts.append(self.fault)
        if self.spare:
            parts.append(f"{len(self.spare):,} spare")
        return f"<ComparedAnswer {self.name!r}: {', '.join(parts)}>"


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison(Mapping[str, ComparedAnswer]):
    """The answers by name: "optimum", the methods, and then the caller's."""

    status: Status  # of the optimum
    lower_bound: Cost | None  # the optimum's cost, if that is proved
    answers: tuple[ComparedAnswer, ...]
    notes: tuple[str, ...]

    def __getitem__(self, name: str) -> ComparedAnswer:
        return {answer.name: answer for answer in self.answers}[name]

    def __iter__(self) -> Iterator[str]:
        return (answer.name for answer in self.answers)

    def __len__(self) -> int:
        return len(self.answers)

    def __repr__(self) -> str:
        listed = "; ".join(
            f"{answer.name!r} {_summary(answer)}" for answer in self.answers
        )
        notes = "".join(f". {note.removesuffix('.')}" for note in self.notes)
        return f"<Comparison, {self.status}: {listed}{notes}>"


def compare(
    instance: Instance,
    answers: Mapping[str, Iterable[LinkLike] | Result] | None = None,
    *,
    methods: Sequence[str] = tuple(METHODS),
    engine: str = "auto",
    time_limit: float | None = None,
) -> Comparison:
    """Return the optimum beside "greedy", "primal-dual", "networkx" and your own.

    Each of `answers` is a `Result`, or candidates as `Link`s or tuples that start with
    their two ends. One that has a method's name takes that method's place. The time
    limit, in seconds, is for all the work together.

    >>> import augviz
    >>> mine = compare(augviz.load("sample:triangle"), {"mine": [("A", "E")]})["mine"]
    >>> mine.cost, mine.ratio, mine.swap
    (9, Fraction(9, 7), <Swap: 1 link out, 2 in, saves 2>)
    """
    clock = clock_for(instance, time_limit)
    if answers is None:
        answers = {}
    if not isinstance(answers, Mapping) or not all(map(_is_name, answers)):
        example = 'compare(instance, {"mine": links})'
        raise InputError(f"Give each answer a name, as in {example}.")
    if OPTIMUM in answers:
        advice = "Give your answer another."
        raise InputError(f"The name {quoted(OPTIMUM)} is taken. {advice}")
    if isinstance(methods, str):
        methods = [methods]
    known = dict.fromkeys(one_of(name, tuple(METHODS), "method") for name in methods)
    methods = [name for name in known if name not in answers]
    return in_time(clock, partial(_compared, instance, answers, methods, engine, clock))


def _compared(
    instance: Instance,
    answers: Mapping[str, Iterable[LinkLike] | Result],
    methods: Sequence[str],
    engine: str,
    clock: Clock,
) -> Comparison:
    clock = before(clock, saving_seconds(instance))
    question = Question.of(instance)
    given = []
    for name, links in answers.items():
        with placed(f"The answer {quoted(name)}"):
            if isinstance(links, str) or not isinstance(links, Iterable | Result):
                shapes = "a list of links or a Result"
                raise InputError(f"An answer is {shapes}, not {quoted(links)}.")
            links = as_list(links)
            question = replace(question, instance=with_named(question.instance, links))
            given.append((name, rows_of(question.instance, links)))
    table = compare_all(question, given, clock, methods, engine)
    return Comparison(
        status=table.run.result.status,
        lower_bound=table.run.result.lower_bound,
        answers=tuple(in_user_terms(table)),
        notes=table.notes + table.limit_notes,
    )


def in_user_terms(table: Table) -> Iterator[ComparedAnswer]:
    links = partial(links_of, table.run.given)

    def compared(name: str, answer: Answer) -> ComparedAnswer:
        return ComparedAnswer(
            name=name,
            feasible=answer.feasible,
            links=links(answer.rows),
            cost=answer.cost,
            ratio=answer.ratio,
            fault=answer.fault,
            reason=answer.reason,
            spare=links(answer.spare),
            open_cuts=answer.open_cuts,
            spare_together=links(answer.spare_together),
        )

    yield compared(OPTIMUM, table.optimum)
    for name, beside in table.entries:
        made = compared(name, beside.one)
        if len(beside.answers) == 2:
            extra, missing = links(beside.only_one), links(beside.only_other)
            made = replace(made, extra=extra, missing=missing)
        if beside.swap and beside.worse is beside.one:
            removed, added = links(beside.swap.removed), links(beside.swap.added)
            swap = Swap(removed=removed, added=added, saving=beside.swap.saving)
            made = replace(made, swap=swap)
        yield made


def _is_name(key: object) -> bool:
    return isinstance(key, str)


def _summary(answer: ComparedAnswer) -> str:
    if answer.cost is None:
        return "has no links"
    text = f"costs {format_cost(answer.cost)}"
    if answer.fault:
        return f"{text} (not feasible)"
    return f"{text} (ratio {ratio_text(answer.ratio)})" if answer.ratio else text
