"""Block search: a beam search over blocks of pieces, whose states are valued by greedy rollouts."""
