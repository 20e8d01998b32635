"""Placed pieces as boxes, and how they meet. The solvers have geometry of their own, so it can check them."""
