"""Plan how cargo is loaded into shipping containers."""
