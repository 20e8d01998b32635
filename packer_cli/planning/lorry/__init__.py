"""Loads of lorries: within the axle limits on every leg, from the headboard, and in few loading metres."""
