"""`pack batch`: a whole inbox through the pipeline, in worker processes, skipping what is unchanged."""
