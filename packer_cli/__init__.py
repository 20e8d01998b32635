"""Plan how cargo is loaded into shipping containers.

The names in `__all__` are the whole public API. Lengths are whole micrometres, and weights are kilograms.
"""

from packer_cli.manifest import ReadOptions, read_manifest
from packer_cli.model.cargo import Manifest
from packer_cli.model.catalogue import find_container
from packer_cli.model.errors import PackError
from packer_cli.model.plan import Plan
from packer_cli.model.settings import Settings
from packer_cli.planning import plan_load
from packer_cli.storage.plan_file import plan_to_json, read_plan
from packer_cli.version import __version__

__all__ = [
    "Manifest",
    "PackError",
    "Plan",
    "ReadOptions",
    "Settings",
    "__version__",
    "check_plan",
    "find_container",
    "plan_load",
    "plan_to_json",
    "read_manifest",
    "read_plan",
]


def check_plan(plan: Plan) -> list[str]:
    """A sentence for each way in which the plan breaks a rule. An empty list means that it is valid."""
    from packer_cli import check  # late, as it loads NumPy

    return [str(fault) for fault in check.check_plan(plan)]
