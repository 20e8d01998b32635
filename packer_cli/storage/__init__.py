"""What is kept on disk: plan.json, and output folders that are replaced as a whole."""
