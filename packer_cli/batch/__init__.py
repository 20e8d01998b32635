"""From manifest files to output folders: one for `pack plan`, or a whole inbox for `pack batch`."""
