"""What a user can say about a manifest that the file itself leaves open."""

from dataclasses import dataclass

from packer_cli.model.errors import SettingsError
from packer_cli.model.fields import OPTIONAL_FIELDS
from packer_cli.model.units import MICRONS
from packer_cli.wording import phrase

LENGTH_UNITS = tuple(MICRONS)
WEIGHT_UNITS = ("g", "kg", "t", "lb")
WEIGHT_MEANINGS = ("piece", "line")
ORIENTATIONS = ("upright", "any", "fixed")

# The FIELD of --column FIELD=HEADER.
COLUMN_FIELDS = (
    "line",
    "name",
    "quantity",
    "package_no",
    "length",
    "width",
    "height",
    "size",
    "weight",
    "volume",
    "package",
    "orientation",
    "this_side_up",
    "position",
    "stackable",
    *(field.key for field in OPTIONAL_FIELDS),
    "ignore",
)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What to assume where a manifest is silent. Each attribute is the option of `pack inspect` of that name.

    What the file itself states wins over the units and `weight_is`, unless `columns` names that column too.
    """

    sheet: str | None = None
    length_unit: str | None = None
    weight_unit: str | None = None
    weight_is: str | None = None  # "piece" or "line"
    orientation: str | None = None  # of the lines that state none
    columns: tuple[tuple[str, str], ...] = ()  # (field, header or column letter)

    def __post_init__(self) -> None:
        _one_of("--length-unit", self.length_unit, LENGTH_UNITS)
        _one_of("--weight-unit", self.weight_unit, WEIGHT_UNITS)
        _one_of("--weight-is", self.weight_is, WEIGHT_MEANINGS)
        _one_of("--orientation", self.orientation, ORIENTATIONS)
        fields = [field for field, _ in self.columns]
        for field, header in self.columns:
            _one_of("--column FIELD", field, COLUMN_FIELDS)
            if not header.strip():
                raise SettingsError(phrase("field.option.no_header", field=field))
            if field != "ignore" and fields.count(field) > 1:
                raise SettingsError(phrase("field.option.twice", field=field))
        if "size" in fields and {"length", "width"} & set(fields):
            raise SettingsError(phrase("field.option.size_and_sides"))


def _one_of(option: str, value: str | None, choices: tuple[str, ...]) -> None:
    if value is not None and value not in choices:
        raise SettingsError(
            phrase("field.option.not_one_of", option=option, choices=", ".join(choices), value=repr(value))
        )
