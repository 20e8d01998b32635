"""Several containers: how many, of which types, and what goes in each."""
