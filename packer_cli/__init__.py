"""Plan how cargo is loaded into shipping containers.

The names in `__all__` are the whole public API. The lengths that objects hold are whole micrometres, and
weights are kilograms. Any mistake that a user can mend raises `PackError`.
"""

from packer_cli.api import cargo_line, check_plan, container_type, placements_frame, plan_load
from packer_cli.manifest import ReadOptions, read_manifest
from packer_cli.model.cargo import Manifest
from packer_cli.model.container import find_container
from packer_cli.model.errors import PackError
from packer_cli.model.plan import Plan
from packer_cli.model.settings import Settings
from packer_cli.storage.plan_file import plan_to_json, read_plan
from packer_cli.version import __version__

__all__ = [
    "Manifest",
    "PackError",
    "Plan",
    "ReadOptions",
    "Settings",
    "__version__",
    "cargo_line",
    "check_plan",
    "container_type",
    "find_container",
    "placements_frame",
    "plan_load",
    "plan_to_json",
    "read_manifest",
    "read_plan",
]
