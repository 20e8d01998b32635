"""What is kept on disk: plan.json, settings files, and output folders that are replaced as a whole."""
