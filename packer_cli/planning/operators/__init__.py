"""The ways to take part of a shipment apart and rebuild it. `search.py` says when each is tried."""
