"""Ways into the trade-offs in Explain, for panels that must not load that tab."""

import streamlit as st

from augviz.app.text import literal
from augviz.model import Instance, full_cost

TRADE_OFFS_PART = "Trade-offs"
MONEY_TRADE_OFF = "Money against exposure"


def lead_to_money(instance: Instance, key: str) -> None:
    """Show a button that opens what the instance's cost limit buys."""
    limit, unit = instance.max_cost or 0, instance.cost_unit
    money = full_cost(limit, unit)
    view = {"tab": "Explain", "part": TRADE_OFFS_PART, "trade-off": MONEY_TRADE_OFF}
    st.button(
        literal(f"See what {money} can protect"),
        key=key,
        on_click=lambda: st.session_state.update(view),
    )
