"""The six rotation codes of the paper's Table 1."""

from packer_cli.model.units import Size

# Which of a piece's length (0), width (1) and height (2) lie along x, y and z.
AXES = ((0, 1, 2), (1, 0, 2), (0, 2, 1), (2, 0, 1), (1, 2, 0), (2, 1, 0))

FIXED = (0,)
UPRIGHT = (0, 1)
ON_SIDE = (2, 3)
ON_END = (4, 5)
ANY_ROTATION = UPRIGHT + ON_SIDE + ON_END


def rotate(size: Size, rotation: int) -> Size:
    x, y, z = AXES[rotation]
    return Size(size[x], size[y], size[z])
