"""The errors that are shown to users as plain messages."""


class PackError(Exception):
    """A problem that the user can mend. Its message says how."""


class SettingsError(PackError, ValueError):
    """An option or a settings file holds a value that cannot be used."""


class ManifestError(PackError):
    """A manifest cannot be read. The message lists every problem found, one a line."""


class PlanFileError(PackError):
    """A stored plan cannot be read."""
