"""Facts about a plan, as numbers: its steps, weights, gaps and stacks. The reports put them into words."""
