"""What is bought when: a plan in one phase or several, and words for it."""

from collections.abc import Sequence
from dataclasses import dataclass

from augviz.analysis.protect.purchases import Purchase, certainty
from augviz.candidates import about
from augviz.model import Cost, Instance
from augviz.pipeline.summary import among_words


@dataclass(frozen=True)
class Schedule:
    sums: tuple[Cost, ...]  # what may be spent by the end of each phase
    phases: tuple[Purchase, ...]  # each holds the links of those before it
    single: Purchase  # the best for the last sum, spent at once

    @classmethod
    def of(cls, sums: Sequence[Cost], purchases: Sequence[Purchase]) -> "Schedule":
        """Take the purchases of `spend` for one sum, or those of `spend_in_phases`."""
        return cls(tuple(sums), tuple(purchases[: len(sums)]), purchases[-1])

    @property
    def final(self) -> Purchase:
        return self.phases[-1]

    @property
    def is_phased(self) -> bool:
        return len(self.phases) > 1

    def new_rows(self, phase: int) -> tuple[int, ...]:
        earlier = set(self.phases[phase - 1].rows) if phase else set()
        return tuple(row for row in self.phases[phase].rows if row not in earlier)

    def new_cost(self, phase: int) -> Cost:
        return self.phases[phase].cost - (self.phases[phase - 1].cost if phase else 0)

    def phase_of(self) -> dict[int, int]:
        """Return the number, from 1, of the phase in which each row is bought."""
        phases = range(len(self.phases))
        return {row: at + 1 for at in phases for row in self.new_rows(at)}

    def certainty(self) -> str:
        final = self.final
        if final.is_optimal or not self.is_phased or final.lower_bound < final.exposure:
            return certainty(final)
        return (
            f"No lower exposure is possible in the end{among_words(final.among)}, but"
            " better or cheaper phases may reach it."
        )

    def price_of_phasing(self, instance: Instance) -> str:
        """Return a sentence that sets the phases beside a single purchase."""
        write, phased, single = instance.cost_format, self.final.cost, self.single.cost
        which = "a single purchase"
        if not self.single.is_optimal:
            which = "the best single purchase found"
        total = about(instance, self.final.rows) + write(phased)
        if phased == single:
            return f"Phasing costs nothing: {which} also costs {total}."
        return (
            f"Phasing costs {write(write.gap(phased, single))} more than {which}:"
            f" {total} against {write(single)}."
        )
