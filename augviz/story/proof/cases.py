"""The steps of a proof in cases: what forces each split, and what settles each leaf."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache

import numpy as np

from augviz.model.costs import Cost
from augviz.proofs.records import Leaf, Split
from augviz.story.builder import DRAWN_LINKS, link_arc, view
from augviz.story.format import Hull, Region, View
from augviz.story.proof import price_words
from augviz.story.proof.claim import Claim
from augviz.story.proof.leaves import FOLDED_SIZE, Told, count_steps, folded_prices
from augviz.story.proof.pictures import CasePictures, backdrop, settled_arcs
from augviz.story.proof.rules import amount_of, assumed, link_limits, told_apart
from augviz.story.proof.tree import Branch, branches_of, drawn_branches, tree_scene

# With more, one split and one leaf are told, and the others can be opened.
TOLD_CASES = 4
OPENED_CASES = 48
NAMED_CONDITIONS = 3
SCENE = "cases"
AMOUNT_NAMES = {
    Fraction(1): "",
    Fraction(1, 2): "½",
    Fraction(1, 4): "¼",
    Fraction(3, 4): "¾",
}


class CaseTeller:
    def __init__(self, claim: Claim) -> None:
        self.claim, self.builder = claim, claim.builder
        self.instance = claim.proof.instance
        self.branches = branches_of(claim.proof.case)
        self.drawn = drawn_branches(self.branches)
        self.count = self.branches[0].leaves
        self.dear = {
            branch.children[1]
            for branch in self.branches
            if isinstance(branch.case, Split) and _sets_dear_links_apart(branch.case)
        }
        self.pictures: Callable[[Branch], CasePictures] = cache(self._pictures)

    def tell(self) -> None:
        builder, claim = self.builder, self.claim
        scene = builder.add_scene(SCENE, tree_scene(self.instance, self.drawn))
        leaves = [branch for branch in self.branches if not branch.children]
        told = self.branches
        if self.count > TOLD_CASES:
            told = [self.branches[0], max(leaves, key=self._holds_answer)]
        opened = set(self.drawn)
        if len(builder.links) <= FOLDED_SIZE:
            opened.update(leaves[:OPENED_CASES])
        details = {}
        for branch in filter(opened.__contains__, self.branches):
            step = self._told(branch, self.branches)
            details[branch] = builder.detail(self._name(branch), *step)
        scene["opens"] = [details[branch] for branch in self.drawn]
        every = list(details.values())
        for branch in told:
            seen = self.branches[: self.branches.index(branch) + 1]
            folded = every if branch.children else folded_prices(self.pictures(branch))
            step = self._told(branch, seen)
            if self.count > TOLD_CASES and not branch.children:
                step = step._replace(text=f"More splits follow. {step.text}")
            builder.step(*step, details=folded)
        none = "of them can be met" if claim.cost is None else "holds a cheaper answer"
        rest = "" if opened.issuperset(leaves) else "; the proof file has them all"
        text = (
            f"Every choice of links falls under one of the {self.count:,} cases, and"
            f" none {none}. {claim.conclusion} Click a case to open it{rest}."
        )
        panes = claim.answer_view(), self._tree(self.branches)
        builder.step("proved", text, *panes, details=every)

    def _pictures(self, branch: Branch) -> CasePictures:
        assert isinstance(branch.case, Leaf)
        has_answer, name = self._holds_answer(branch), self._name(branch)
        return self.claim.pictures(branch.case, branch.assumptions, has_answer, name)

    def _holds_answer(self, branch: Branch) -> bool:
        links = self.claim.proof.links
        return links is not None and branch.holds(links)

    def _conditions(self, branch: Branch) -> str:
        names = [assumed(self.instance, one) for one in branch.assumptions]
        if len(names) > NAMED_CONDITIONS:
            names = ["…", *names[-NAMED_CONDITIONS:]]
        return ", ".join(names)

    def _name(self, branch: Branch) -> str:
        conditions = self._conditions(branch)
        if not branch.children:
            return f"Case {branch.number}: {conditions}"
        if not conditions:
            return "The first split"
        return f"Split: {conditions}"

    def _told(self, branch: Branch, seen: list[Branch]) -> Told:
        if isinstance(branch.case, Split):
            text = self._split_text(branch, branch.case)
            left = self._partial_links(branch, branch.case)
            return Told("split cases", text, left, self._tree(seen, branch))
        case, opening = self.pictures(branch), f"Case {branch.number} of {self.count:,}"
        if not case.account.with_costs:
            steps = count_steps(case)
            why = " ".join(step.text for step in steps)
            return steps[-1]._replace(text=f"{opening} is impossible. {why}")
        text = f"{opening} {self._own_prices(branch)} "
        text += price_words.sum_text(case, self.claim.unit)
        text += f" So nothing in it costs less than {case.write(case.goal)}"
        text += ", our answer's cost." if case.chosen else "."
        return Told("price", text, *case.panes(case.final))

    def _own_prices(self, branch: Branch) -> str:
        case, last = self.pictures(branch), branch.assumptions[-1]
        own = [rule.price for rule in case.argument.rules if rule.reason == last]
        if branch not in self.dear or not own:
            return "has its own prices."
        return (
            f"takes one of the {len(last.links):,} dear candidates. It costs at least"
            f" {case.write(own[0].amount)} more than it earns, which counts as one more"
            " price."
        )

    def _split_text(self, branch: Branch, split: Split) -> str:
        few = branch.children[0].assumptions[-1]
        choice = f"{amount_of(self.instance, few)}, or at least {split.at_most + 1:,}"
        if len(split.links) == 1 and split.at_most == 0:
            choice = f"{told_apart(self.instance, split.links[0])}, or does not"
        where = self._conditions(branch)
        opening = f"In the case “{where}”, prices" if where else "Here prices alone"
        amounts, goal = _amounts(split), self.claim.cost
        cost: Cost = sum(
            amount * self.instance.links.cost(link) for link, amount in amounts.items()
        )
        finest = max((amount.denominator for amount in amounts.values()), default=1)
        cases = f"we try two cases: an answer takes {choice}."
        dear = f"But {len(split.links):,} candidates each cost"
        apart = "they get a case of their own."
        if finest == 1 or (goal is not None and cost >= goal):
            if _sets_dear_links_apart(split):
                dear += f" so much more than they earn that {apart}"
                return f"{opening} do not settle it. {dear}"
            return f"{opening} do not settle it. So {cases}"
        kind = "half links" if finest == 2 else "parts of links"
        outcome = "and keep every limit"
        if goal is not None:
            write = self.builder.given.cost_format
            outcome = f"for {write(write.gap(goal, cost))} less than the answer"
        text = (
            f"{opening} fall short: the {kind} shown would cover every cut {outcome}."
        )
        if _sets_dear_links_apart(split):
            return f"{text} {dear} at least that much more than they earn, so {apart}"
        return f"{text} But links come whole, so {cases}"

    def _partial_links(self, branch: Branch, split: Split) -> View:
        least, most = link_limits(self.instance, branch.assumptions)
        arcs = settled_arcs(self.builder, least, np.maximum(most - least, 0))
        amounts = {
            link: amount - int(least[link]) for link, amount in _amounts(split).items()
        }
        in_question = set(split.links) if len(split.links) < len(least) else set()
        links = sorted(
            filter(amounts.get, amounts),
            key=lambda link: (link not in in_question, amounts[link].denominator == 1),
        )
        for link in links[: 2 * DRAWN_LINKS]:
            amount = amounts[link]
            kind = "whole" if amount.denominator == 1 else "part"
            if link in in_question:
                kind = "disputed"
            ends = self.builder.links.ends[link]
            arcs.append(link_arc(link, ends, kind, _amount_name(amount)))
        edges = backdrop(self.builder)
        return self.builder.today(edges, links=arcs, title="Links taken in part")

    def _tree(self, seen: list[Branch], focus: Branch | None = None) -> View:
        """Return the tree, with the outcome of each leaf that has been seen."""
        looks = "later", "impossible", "bounded", "best", "focus"
        marks: dict[str, list[int]] = {look: [] for look in looks}
        tags: list[Region] = []
        for at, branch in enumerate(self.drawn):
            if branch is focus:
                marks["focus"].append(at)
            if branch not in seen:
                marks["later"].append(at)
            elif isinstance(branch.case, Leaf) and branch.case.impossible:
                marks["impossible"].append(at)
            elif isinstance(branch.case, Leaf):
                look = "best" if self._holds_answer(branch) else "bounded"
                marks[look].append(at)
                case = self.pictures(branch)
                bound = case.brief(max(case.final.bound, case.goal))
                tags.append(_tag(at, f"≥ {bound}"))
        return view(SCENE, nodes=marks, regions=tags)


def _sets_dear_links_apart(split: Split) -> bool:
    """Any other split is about links that are taken in part."""
    return len(split.links) > 1 and split.amounts.keys().isdisjoint(split.links)


def _tag(node: int, text: str) -> Region:
    nothing: Hull = {"lines": [], "triangles": []}
    return {"outline": nothing, "look": "bound", "depth": 0, "tag": text, "at": node}


def _amount_name(amount: Fraction) -> str:
    if amount.denominator >= 10:
        return f"{float(amount):.2f}"
    return AMOUNT_NAMES.get(amount, str(amount))


def _amounts(split: Split) -> dict[int, Fraction]:
    return {
        link: Fraction(amount).limit_denominator(1_000)
        for link, amount in split.amounts.items()
    }
