"""The paper's method: placeable points, decoded from chromosomes that a genetic algorithm breeds."""
