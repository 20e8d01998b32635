"""Cartons onto pallets, which the containers then take as pieces."""
