def ring_tightening(demand):
    return None
