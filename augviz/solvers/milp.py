"""A demand as an integer program for HiGHS, with rows added only when they are violated.

The linear relaxation comes first: it finds most rows cheaply, is often whole already, and its reduced costs rule
out most links. Costs too long for doubles are optimised a few digits at a time, so `optimal` holds exactly.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
from scipy.sparse import csr_array

from augviz.model import BoolArray, Clock, CostArray, FloatArray, IntArray
from augviz.solvers.cover import Cover, Demand, Round, Row, amounts_of, listed, row_matrix
from augviz.solvers.greedy import float_costs, greedy_cover
from augviz.solvers.program import Program

TRUSTED_COST = 2**27  # HiGHS tells whole costs up to this size apart
DIGIT = 2**16  # of longer costs, this much is optimised at a time
KEPT_ROUNDS = 60

# Adds columns and rows of its own to a program whose first columns are the given links.
Tightening = Callable[[Program, IntArray], None]


@dataclass
class _Solve:
    demand: Demand
    budget: int | None
    clock: Clock
    rows: list[Row]
    live: BoolArray  # the links that an answer better than the best could hold
    best: tuple[int, ...] | None = None
    best_cost: int | float = math.inf
    lower_bound: int = 0
    exhausted: bool = False  # nothing beats the best answer; without one, there is no answer
    rounds: list[Round] = field(default_factory=list)

    @property
    def settled(self) -> bool:
        return self.exhausted or self.lower_bound >= self.best_cost or self.clock.expired()

    def offer(self, chosen: tuple[int, ...] | None) -> None:
        links = self.demand.links
        if chosen is not None and links.total(chosen) < self.best_cost and links.fits(chosen, self.budget):
            self.best, self.best_cost = chosen, links.total(chosen)
        self.clock.report(None if self.best is None else int(self.best_cost), self.lower_bound, links.scale)

    def program(self, columns: IntArray, costs: FloatArray) -> Program:
        """Return the program on some of the links, with all rows so far."""
        demand = self.demand
        program = Program(costs, np.full(len(columns), float(demand.copies)), self.clock)
        self.add_rows(program, columns, self.rows)
        if self.budget is not None:
            program.add_rows(csr_array(demand.links.weights[None, columns]), upper=self.budget)
        if demand.rivals:
            program.add_rows(row_matrix([Row(group) for group in demand.rivals], len(self.live))[:, columns], upper=1)
        return program

    def add_rows(self, program: Program, columns: IntArray, rows: list[Row]) -> None:
        matrix = row_matrix(rows, len(self.live))
        program.add_rows(matrix if len(columns) == len(self.live) else matrix[:, columns], [row.need for row in rows])

    def examine(self, program: Program, columns: IntArray, values: FloatArray) -> tuple[FloatArray, bool]:
        """Add the rows that a solution violates. Return its amounts, and whether there were any."""
        amounts = np.zeros(len(self.live))
        amounts[columns] = values[: len(columns)]
        whole = np.rint(amounts)
        amounts = np.where(abs(amounts - whole) < 1e-6, whole, amounts)
        rows = self.demand.unmet(amounts)
        if rows:
            self.rows += rows
            self.add_rows(program, columns, rows)
        if len(self.rounds) < KEPT_ROUNDS:
            used = np.flatnonzero(amounts)
            self.rounds.append(Round(used, amounts[used], tuple(row.spot for row in rows if row.spot)))
        return amounts, bool(rows)

    def relax(self, tightening: Tightening | None = None) -> Callable[[], None]:
        """Solve the linear relaxation and round it. Return a function that rules out links by its reduced costs."""
        columns = np.flatnonzero(self.live)
        costs = self.demand.links.costs[columns]
        unit = 1 + int(costs.max()) // 2**40
        size = max(1.0, float(int(costs.max()) // unit) / 2**20)
        program = self.program(columns, (costs // unit).astype(float) / size)
        program.set_option("presolve", "off")
        if tightening:
            tightening(program, columns)
        amounts, violated = None, True
        while violated:
            finished, values, bound = program.solve_relaxed()
            if values is None:
                self.exhausted = finished
                break
            reduced = program.reduced_costs()[: len(columns)]
            safe = bound * (1 - 1e-12) - 1e-7 * (1 + np.count_nonzero(values))
            self.lower_bound = max(self.lower_bound, math.ceil(safe * size) * unit)
            amounts, violated = self.examine(program, columns, values)
        if amounts is None or self.exhausted:
            return lambda: None
        if not violated and np.array_equal(amounts, np.rint(amounts)):
            self.offer(listed(amounts))
        else:
            prices = float_costs(self.demand) * (1.001 - np.minimum(amounts, 1))
            self.offer(greedy_cover(self.demand, self.rows, prices, self.clock, np.floor(amounts)))

        def rule_out() -> None:
            if self.best is not None:
                gap = float(Fraction(int(self.best_cost), unit)) / size - safe
                self.live[columns[reduced > gap]] = False
                self.live[list(self.best)] = True

        return rule_out

    def branch(self, rule_out: Callable[[], None], tightening: Tightening | None) -> None:
        """Solve in whole numbers, the leading digits first."""
        columns = np.flatnonzero(self.live)
        program = self.program(columns, np.zeros(len(columns)))
        program.require_whole(len(columns))
        if tightening:
            tightening(program, columns)
            # With so strong a relaxation these sub-solves take most of the time, and branching finds as much.
            for heuristic in ("rins", "rens", "root_reduced_cost"):
                program.set_option(f"mip_heuristic_run_{heuristic}", False)
        # An answer's true cost is `base` + costs · columns, where later columns are the slack in earlier digits.
        costs: CostArray = np.zeros(program.column_count, dtype=object)
        costs[: len(columns)] = self.demand.links.costs[columns]
        base = 0
        while not self.settled:
            unit = math.gcd(*costs) or 1
            if max(costs) > TRUSTED_COST * unit:
                unit = max(costs) // DIGIT
                program.set_option("mip_feasibility_tolerance", 1e-9)
            digits = (costs // unit).astype(float)
            program.set_costs(digits)
            least = self._least(program, columns, digits, base, unit)
            costs %= unit
            if least is None or not costs.any():
                self.exhausted = self.exhausted or least is not None
                return
            base += unit * least
            rule_out()
            program.forbid(np.flatnonzero(~self.live[columns]))
            program.add_columns(np.zeros(1), np.array([float((int(self.best_cost) - base) // unit)]))
            program.add_rows(csr_array(np.append(digits, -1)[None, :]), upper=least)
            costs = np.append(costs, np.array([unit], dtype=object))

    def _least(self, program: Program, columns: IntArray, digits: FloatArray, base: int, unit: int) -> int | None:
        """Return the least value of the digits over all answers, or None if there is none or time runs out."""
        while not self.settled:
            hint = None if self.best is None else amounts_of(self.best, len(self.live))[columns]
            finished, values, bound = program.solve_whole(hint)
            if values is None:
                self.exhausted = finished and self.best is None
                return None
            least = round(float(digits @ np.rint(values))) if finished else math.ceil(bound * (1 - 1e-9) - 1e-6)
            self.lower_bound = max(self.lower_bound, base + unit * least)
            amounts, violated = self.examine(program, columns, np.rint(values))
            if not self.demand.links.fits(listed(amounts), self.budget):  # rounding hid the last digit of a weight
                if self.demand.copies > 1:
                    return None
                program.add_rows(csr_array(amounts[None, columns]), upper=amounts.sum() - 1)
                continue
            if not violated:
                self.offer(listed(amounts))
                return least if finished else None
            self.offer(greedy_cover(self.demand, self.rows, float_costs(self.demand), self.clock, amounts))
        return None


def milp_cover(
    demand: Demand,
    budget: int | None,
    clock: Clock,
    tightening: Tightening | None = None,
    start: tuple[int, ...] | None = None,
) -> Cover:
    """Return the cheapest way to meet a demand within the budget, or the best found when time runs out.

    `start` is a known way to meet it, with no spare link.
    """
    links = demand.links
    budget = links.binding(budget, demand.copies)
    live = np.ones(len(links), dtype=bool) if budget is None else links.weights <= budget
    if not live.any():
        return Cover("infeasible" if demand.unmet(np.zeros(len(links))) else "optimal", (), 0, "milp")
    solve = _Solve(demand, budget, clock, demand.first_rows(), live)
    solve.offer(start)
    rule_out = solve.relax()
    if solve.best is None and not solve.exhausted:
        solve.offer(greedy_cover(demand, solve.rows, float_costs(demand), clock))
    rule_out()
    if tightening and not solve.settled:
        rule_out = solve.relax(tightening)
        rule_out()
    if not solve.settled:
        solve.branch(rule_out, tightening)
    rounds = tuple(solve.rounds)
    if solve.best is None:
        return Cover("infeasible" if solve.exhausted else "unknown", (), solve.lower_bound, "milp", rounds=rounds)
    if solve.exhausted or solve.lower_bound >= solve.best_cost:
        return Cover("optimal", solve.best, int(solve.best_cost), "milp", rounds=rounds)
    return Cover("feasible", solve.best, solve.lower_bound, "milp", rounds=rounds)
