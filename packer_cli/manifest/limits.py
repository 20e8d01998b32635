"""How much is read. Each limit lies well above real use, and is enforced before memory is spent."""

from packer_cli.model.units import MAX_LENGTH, MICRONS

MEGABYTE = 1_000_000

MAX_FILE_BYTES = 100 * MEGABYTE  # packing lists carry photos
MAX_TEXT_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE  # of a workbook's sheets and strings; pictures are never unpacked
MAX_ROWS = 50_000  # that hold anything, in one sheet
MAX_CELLS = 1_000_000  # that hold anything, in the whole file
MAX_CELL_CHARACTERS = 32_767  # Excel's own limit

MAX_LINES = 5_000
MAX_PIECES = 200_000
MAX_SIDE = MAX_LENGTH
MIN_SIDE = MICRONS["mm"]
MIN_THICKNESS = MICRONS["mm"] // 10  # of one side of a sheet
MAX_KILOGRAMS = 1_000_000
MAX_RANK = 1_000_000  # of a stop, a priority or a layer limit
