"""Pallets in words, tables and pictures: for a plan's reports, and as the reports of `pack palletize`."""
