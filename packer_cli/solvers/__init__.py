"""One container in, placements out. The only home of Numba; `problem` and `workers` do not import it."""
