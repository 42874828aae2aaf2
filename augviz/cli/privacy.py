"""Keeping the server from contacting outside hosts."""


def forbid_address_lookups() -> None:
    """Stop Streamlit from asking the outside for this machine's addresses.

    It does that for each WebSocket from an origin that it does not know, before it refuses it. The one setting that
    prevents this, `server.enableCORS = false`, would let any web page connect.
    """
    from streamlit import net_util

    for lookup in ("get_internal_ip", "get_external_ip"):
        setattr(net_util, lookup, lambda: None)
