"""What a generated candidate costs in money."""

from dataclasses import dataclass

from augviz.model.costs import Cost, full_cost
from augviz.model.errors import InputError


@dataclass(frozen=True)
class Tariff:
    """A link costs `per_link`, and `per_km` for each kilometre between its ends."""

    per_km: Cost = 0
    per_link: Cost = 0
    currency: str = ""

    def __post_init__(self) -> None:
        if not self.per_km and not self.per_link:
            raise InputError(
                "The price per km and the price per link cannot both be 0."
            )

    def __str__(self) -> str:
        parts = []
        if self.per_link:
            parts.append(f"{full_cost(self.per_link, self.currency)} a link")
        if self.per_km:
            parts.append(f"{full_cost(self.per_km, self.currency)} a km")
        return " plus ".join(parts)
