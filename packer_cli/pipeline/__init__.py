"""From a manifest file to its output folder: the steps that `pack plan` and `pack batch` share."""
