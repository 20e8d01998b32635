"""The rules of a valid plan. The checker shares no logic with the solvers."""

from packer_cli.check.faults import Fault, Rule
from packer_cli.check.oversize import oversize_allowed
from packer_cli.check.shipment import check_plan, check_stored_plan, load_faults

__all__ = ["Fault", "Rule", "check_plan", "check_stored_plan", "load_faults", "oversize_allowed"]
