"""Cargo, containers, settings and plans: frozen data in micrometres and kilograms, with no I/O."""
