"""A table -> cargo lines: numbers, units, rules, and the evidence that confirms them."""
