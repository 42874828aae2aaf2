"""Prices per km and per link, as people type them, and an instance priced by them."""

from dataclasses import replace

from augviz.candidates import has_positions
from augviz.candidates.all_pairs import PairCosts, as_generated
from augviz.formats.amounts import amount_in, currency_in, read_amount, scale_in
from augviz.model import Cost, InputError, Instance, Remedy, quoted, with_links
from augviz.model.costs import is_currency
from augviz.model.tariff import Tariff

Price = Cost | float | str | None


def read_tariff(
    per_km: Price,
    per_link: Price,
    currency: str | None = None,
    old: Tariff | None = None,
    decimal: str | None = None,
) -> Tariff:
    """Return the tariff. What is None stays as in the `old` one.

    >>> str(read_tariff("€12k", 50_000))
    '50,000 € a link plus 12,000 € a km'
    """
    if per_km is None and per_link is None and old is None:
        raise InputError("Give a price per km or a price per link, too.")
    unit = currency or _named_unit(per_km) or _named_unit(per_link)
    if unit:
        unit = _currency(unit)
    if old is None:
        old_km: Cost = 0
        old_link: Cost = 0
    else:
        old_km, old_link, unit = old.per_km, old.per_link, unit or old.currency

    def price(value: Price, before: Cost, what: str) -> Cost:
        if value is None:
            return before
        if (amount := read_amount(value, unit, what, decimal)) is None:
            raise InputError(f"The {what} must be finite.")
        return amount

    for_km = price(per_km, old_km, "price per km")
    return Tariff(for_km, price(per_link, old_link, "price per link"), unit)


def with_tariff(
    instance: Instance, tariff: Tariff, cost: str | None = None
) -> Instance:
    """Return the instance with its generated candidates priced in money.

    `cost` is a cost rule that was asked for with it.
    """
    is_listed = instance.candidates is not None
    if is_listed and as_generated(instance).links.among != "all":
        raise InputError(
            "The candidates have listed prices, and a price per km or per link is for"
            " generated ones.",
            [Remedy("Generate candidates in their place", {"candidates": "auto"})],
        )
    _check_fits(instance, tariff, cost)
    rule = replace(instance.candidate_rule, cost="money", tariff=tariff)
    priced = replace(instance, candidate_rule=rule)
    if not is_listed:
        return priced
    # They are listed only for their pins and bans, which stay.
    links = replace(PairCosts(priced).table(instance.links.ends), among="all")
    priced = with_links(priced, links, cost_unit=tariff.currency)
    return replace(priced, pinned=instance.pinned, banned=instance.banned)


def _check_fits(instance: Instance, tariff: Tariff, cost: str | None) -> None:
    if cost not in (None, "distance" if tariff.per_km else "unit"):
        raise InputError(
            f"The cost rule {quoted(cost)} and {tariff} price the candidates in two"
            " ways. Give only one."
        )
    if not tariff.per_km:
        return
    if not has_positions(instance):
        raise InputError(
            "A price per km needs coordinates, and this network has none. Give a table"
            " of nodes with lon and lat, or only a price per link."
        )
    old = instance.candidate_rule.tariff
    if not (instance.geographic or cost or (old and old.per_km)):
        raise InputError(
            "A price per km needs to know how long a km is, and this network has x and"
            " y, not longitudes and latitudes.",
            [Remedy("Charge it for each unit of x and y", {"cost": "distance"})],
        )


def _named_unit(price: Price) -> str:
    amount = amount_in(price.strip()) if isinstance(price, str) else None
    return amount.unit if amount else ""


def _currency(text: object) -> str:
    name = str(text).strip()
    unit = currency_in(name) or name.upper()
    is_plain = len(name) <= len("dollars") and scale_in(name) == 1
    if not is_plain or not (currency_in(name) or is_currency(unit)):
        advice = "Write a sign or a code, such as € or CHF."
        raise InputError(f"{quoted(text)} is not a currency. {advice}")
    return unit
