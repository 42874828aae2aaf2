"""The ledger: a bar for the lower bound, and one for each link to fill."""

import math
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice

from augviz.model import Instance
from augviz.model.costs import Cost
from augviz.story.format import Bar, Box, Ledger, View
from augviz.story.prices.account import Balance, Price

Writer = Callable[[Cost], str]

ALL_LINKS = 13  # up to this many, every link has a bar
SOME_LINKS, SOME_CHOSEN = 10, 7
FIRST_PRICES, EARNERS_A_PRICE = 3, 2
SEPARATE_PRICES = 12  # more are drawn as one stretch
LONGEST_IN_A_PICTURE = 14
NOTHING = Fraction(0)


def brief(cost: Cost, written: str) -> str:
    """Return a number as it is written or, if too long for a picture, rounded."""
    if len(written) <= LONGEST_IN_A_PICTURE:
        return written
    value = Decimal(cost.numerator) / Decimal(cost.denominator)
    return f"≈{value:.4g}".replace("≈-", "≈−")


def listed_links(final: Balance, chosen: Collection[int]) -> list[int]:
    """Return the links that get a bar, the chosen ones first.

    Of many, these are some that earn the first prices, some chosen ones, and those that
    end up fullest or, with no prices, the cheapest.
    """
    fullest = final.fullest()
    listed = fullest
    if len(fullest) > ALL_LINKS:
        if not final.prices:
            fullest.sort(key=final.account.links.costs.tolist().__getitem__)
        wanted: list[int] = []
        for price in final.prices[:FIRST_PRICES]:
            earners = set(price.links.tolist())
            wanted += islice(filter(earners.__contains__, fullest), EARNERS_A_PRICE)
        wanted += islice(filter(chosen.__contains__, fullest), SOME_CHOSEN)
        listed = list(dict.fromkeys(wanted + fullest[:SOME_LINKS]))[:SOME_LINKS]
    others = [link for link in listed if link not in chosen]
    return sorted(link for link in listed if link in chosen) + others


def ledger_view(
    title: str,
    total: Bar,
    heading: tuple[str, str],
    bars: list[Bar],
    balance: Balance,
    chosen: Collection[int] = (),
) -> View:
    hidden = int((balance.account.room > 0).sum()) - len(bars)
    overpaid = len(set(balance.overpaid) - {bar["row"] for bar in bars})
    rest = f"and {hidden:,} more" if hidden else ""
    if unlisted := len(set(chosen) - {bar["row"] for bar in bars}):
        rest += f": {unlisted:,} of them chosen"
    if hidden and balance.account.with_costs:
        rest += f", {overpaid or 'none'} overpaid"
    if not bars:
        heading = "", ""
    ledger: Ledger = {"total": total, "heading": heading, "bars": bars, "rest": rest}
    return {"kind": "ledger", "scene": "", "title": title, "ledger": ledger}


def bound_bar(
    now: Balance, final: Balance, goal: Cost, write: Writer, fresh: int, rounds_up: bool
) -> Bar:
    """Return the bar that rises to `goal`.

    Tolls and excess start it left of 0. The last `fresh` prices are new.
    """
    left = -(final.refund + final.excess)
    ruler = _Ruler(left, max(goal, final.bound, now.bound) - left)
    start = -(now.refund + now.excess)
    paid = now.account.paid
    toll_text = "" if now.gains or paid else write(-now.refund)
    boxes = [
        ruler.box("paid", start, start + paid, write(paid)),
        *_stretches(ruler, start + paid, _gains(now), fresh, write),
        ruler.box("toll", -now.refund, 0, toll_text),
        ruler.box("owed", start, -now.refund),
        ruler.box("rounding", now.bound, goal if rounds_up else now.bound),
        ruler.box("goal", 0, goal),
    ]
    text = f"{write(now.bound)} of {write(goal)}"
    name = f"Lower bound, from {write(start)}" if start else "Lower bound"
    if rounds_up:
        name += ", rounds up"
    return _total_bar(name, text, boxes, full=rounds_up or now.bound >= goal)


def points_bar(now: Balance, final: Balance, write: Writer, fresh: int) -> Bar:
    """Return the bar of a count: the points needed and, in the end, those on offer."""
    ruler, supply = _Ruler(0, final.gains), now.refund + now.excess
    boxes = _stretches(ruler, 0, _gains(now), fresh, write, "scored")
    text = write(now.gains)
    if now is final:
        boxes.append(ruler.box("supply", 0, supply))
        some = f"only {write(supply)}" if supply else "none"
        text += f", but {some} can be had"
    return _total_bar("Points needed", text, boxes, full=False)


def sum_bar(
    now: Balance, final: Balance, write: Writer, fresh: int, fresh_look: str
) -> Bar:
    """Return the bar of prices that rise to no goal that is known beforehand."""
    ruler, gains = _Ruler(0, final.gains), [price.gain for price in now.prices]
    boxes = _stretches(ruler, 0, gains, fresh, write, fresh_look=fresh_look)
    return _total_bar("The prices together", write(now.gains), boxes, full=False)


def guarantee_bar(
    name: str, cost: Cost, bound: Cost, times: Cost, write: Writer
) -> Bar:
    """Return a cost as a frame over a bound that is laid end to end so many times."""
    ruler = _Ruler(0, times * bound)
    boxes = [
        ruler.box("bound", at * bound, (at + 1) * bound)
        for at in range(math.ceil(times))
    ]
    text = f"{write(cost)} of at most {write(times * bound)}"
    return _total_bar(name, text, [*boxes, ruler.box("goal", 0, cost)], full=False)


def amount_bars(amounts: Sequence[tuple[str, Cost, str]], write: Writer) -> list[Bar]:
    """Return a bar for each name, amount and look, all on one scale."""
    ruler = _Ruler(0, max(amount for _, amount, _ in amounts))
    return [
        _total_bar(name, write(amount), [ruler.box(look, 0, amount)], full=False)
        | {"widest": write(amount)}
        for name, amount, look in amounts
    ]


def link_bars(
    instance: Instance,
    now: Balance,
    final: Balance,
    links: Sequence[int],
    chosen: Collection[int],
    write: Writer,
    fresh: int,
    fresh_look: str = "pricing",
) -> list[Bar]:
    """Return a bar for each link, on one scale up to the `final` balance."""
    lengths = [final.cost(link) + final.toll(link) for link in links]
    ruler = _Ruler(0, max([NOTHING, *lengths, *map(final.earned, links)]))
    bars: list[Bar] = []
    for link in links:
        cost, toll, earned = now.cost(link), now.toll(link), now.earned(link)
        shares = [_share(price, link) for price in now.prices]
        if now.account.with_costs:
            boxes = _stretches(ruler, 0, shares, fresh, fresh_look=fresh_look)
            frame = "chosen" if link in chosen else "cost"
            boxes.append(ruler.box("excess", cost + toll, earned))
            boxes.append(ruler.box("toll", cost, cost + toll))
            boxes.append(ruler.box(frame, 0, cost))
        else:
            boxes = _stretches(ruler, 0, shares, fresh, look="scored")
            boxes.append(ruler.box("allowance", 0, toll))
        text = _link_text(now, link, write)
        bar: Bar = {
            "row": link,
            "name": instance.link_name(link),
            "text": text,
            "widest": max(text, _link_text(final, link, write), key=len),
            "chosen": link in chosen,
            "full": now.account.with_costs and now.is_full(link),
            "boxes": _drawn(boxes),
        }
        bars.append(bar)
    return bars


def _gains(balance: Balance) -> list[Fraction]:
    return [max(price.gain, NOTHING) for price in balance.prices]


def _share(price: Price, link: int) -> Fraction:
    """Return what a link earns of a price."""
    factor = int(price.coefficients[price.links == link].sum())
    return price.amount * factor if factor > 0 else NOTHING


def _link_text(balance: Balance, link: int, write: Writer) -> str:
    """Return "4 of 6", "6 of 2 + 4" with a toll, or "full: 6 of 6"."""
    earned, toll = write(balance.earned(link)), balance.toll(link)
    if not balance.account.with_costs:
        return f"{earned} of {write(toll)}" if toll else earned
    text = f"{earned} of {write(balance.cost(link))}"
    if toll:
        text += f" + {write(toll)}"
    return f"full: {text}" if balance.is_full(link) else text


def _total_bar(name: str, text: str, boxes: list[Box], full: bool) -> Bar:
    return {
        "row": -1,
        "name": name,
        "text": text,
        "widest": "",
        "chosen": False,
        "full": full,
        "boxes": _drawn(boxes),
    }


class _Ruler:
    """From costs to shares of a bar's length."""

    def __init__(self, left: Cost, length: Cost) -> None:
        self.left, self.length = left, Fraction(length or 1)

    def box(self, look: str, start: Cost, end: Cost, text: str = "") -> Box:
        first, last = self._share(start), self._share(end)
        return {"look": look, "start": first, "end": last, "text": text}

    def _share(self, cost: Cost) -> float:
        length = min(max(cost - self.left, 0), self.length)
        return round(float(length / self.length), 4)


def _stretches(
    ruler: _Ruler,
    start: Cost,
    amounts: list[Fraction],
    fresh: int,
    write: Writer | None = None,
    look: str = "priced",
    fresh_look: str = "pricing",
) -> list[Box]:
    """Return amounts laid end to end, of which the last `fresh` stand out."""
    boxes = []
    older = len(amounts) - fresh
    for name, some in ((look, amounts[:older]), (fresh_look, amounts[older:])):
        if len(some) > SEPARATE_PRICES:
            some = [sum(filter(None, some), NOTHING)]
        for amount in some:
            text = write(amount) if write else ""
            boxes.append(ruler.box(name, start, start + amount, text))
            start += amount
    return boxes


def _drawn(boxes: list[Box]) -> list[Box]:
    return [box for box in boxes if box["end"] > box["start"]]
