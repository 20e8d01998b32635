"""Out-of-gauge cargo: pieces that stick out of an open top or a flat rack."""

from packer_cli.model.container import Margins
from packer_cli.model.plan import Load


def sticks_out(load: Load) -> Margins:
    """How far the cargo reaches beyond the container itself. Left and right are as seen from the door."""
    if not (load.container.margins and load.placements):
        return Margins(0, 0, 0)
    left, right, top = load.container.margins
    _, width, height = load.container.size
    return Margins(
        max(0, *(left - piece.y for piece in load.placements)),
        max(0, *(piece.y + piece.dy - (width - right) for piece in load.placements)),
        max(0, *(piece.z + piece.dz - (height - top) for piece in load.placements)),
    )
