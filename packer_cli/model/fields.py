"""The fields of a cargo line, as one table.

The reader, the template, the leftover workbook, plan.json and the reports all follow it. A new optional
column needs an attribute of `CargoLine`, a row in `OPTIONAL_FIELDS`, and its words.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from packer_cli.model.cargo import CargoLine, Package, Position
from packer_cli.model.rotation import ANY_ROTATION, ON_END, ON_SIDE, UPRIGHT
from packer_cli.model.text import Text
from packer_cli.model.units import to_cm

SIDES = ("length", "width", "height")


class Kind(Enum):
    TEXT = auto()
    WHOLE = auto()  # from 1
    LENGTH = auto()  # in centimetres
    WEIGHT = auto()  # in kilograms, from 0
    FLAG = auto()  # yes or no
    CHOICE = auto()


YES_OR_NO = {True: Text("yes", "是"), False: Text("no", "否")}
POSITIONS = {
    Position.ANY: Text("any", "无要求"),
    Position.FLOOR: Text("floor", "底层"),
    Position.TOP: Text("top", "顶层"),
    Position.DOOR: Text("door", "靠门"),
    Position.FRONT: Text("front", "最里"),
}
PACKAGES = {
    Package.CARTON: Text("carton", "纸箱"),
    Package.CRATE: Text("crate", "木箱"),
    Package.PALLET: Text("pallet", "托盘"),
}
# 立放 alone would read back as upright in a sheet that has no 正放, so it is spelt out.
ORIENTATIONS: dict[tuple[int, ...], Text] = {
    UPRIGHT: Text("upright", "正放"),
    ANY_ROTATION: Text("any", "正放&侧放&立放"),
    UPRIGHT + ON_SIDE: Text("upright&side", "正放&侧放"),
    UPRIGHT + ON_END: Text("upright&end", "正放&立放"),
    ON_SIDE: Text("side", "侧放"),
    ON_END: Text("end", "长边竖直"),
    ON_SIDE + ON_END: Text("side&end", "侧放&长边竖直"),
}


@dataclass(frozen=True)
class CargoField:
    key: str  # in plan.json, in --column FIELD=HEADER, and in the vocabulary
    kind: Kind
    header: Text  # in the template. Under this very header, a value that is not known is always refused
    hint: Text
    choices: Mapping[Any, Text] = field(default_factory=dict)  # the word for each value
    phrase: Text | None = None  # how reports put a value, as in "for stop {value}"
    renamed: str = ""  # the attribute of CargoLine, where that is not the key

    @property
    def attribute(self) -> str:
        return self.renamed or self.key

    @property
    def default(self) -> Any:
        return getattr(CargoLine, self.attribute, None)

    def value(self, line: CargoLine) -> Any:
        """In centimetres and kilograms."""
        if self.kind is Kind.LENGTH:
            return to_cm(line.size[SIDES.index(self.key)])
        return getattr(line, self.attribute)


# The paper's ten columns, and the first optional one. Each has a meaning of its own in the reader.
BASIC_FIELDS = (
    CargoField(
        "line",
        Kind.TEXT,
        Text("line", "序号"),
        Text("Optional: your own number for the line.", "选填：您自己的行号。"),
        renamed="label",
    ),
    CargoField(
        "name", Kind.TEXT, Text("name", "品名"), Text("What the reports call it.", "报告中显示的名称。")
    ),
    CargoField(
        "position",
        Kind.CHOICE,
        Text("position", "装箱位置"),
        Text(
            "top carries nothing; door is loaded last, front first. Blank: any.",
            "顶层：上方不放货；靠门：最后装；最里：最先装。留空为无要求。",
        ),
        POSITIONS,
    ),
    CargoField(
        "orientation",
        Kind.CHOICE,
        Text("orientation", "码放要求"),
        Text(
            "upright: height vertical; side: width vertical; end: length vertical. Blank: upright.",
            "正放：高竖直；侧放：宽竖直；立放：长竖直。留空为正放。",
        ),
        ORIENTATIONS,
        renamed="rotations",
    ),
    CargoField(
        "package",
        Kind.CHOICE,
        Text("package", "包装类别"),
        Text("No crate or pallet rests on a carton. Blank: carton.", "木箱和托盘不压纸箱。留空为纸箱。"),
        PACKAGES,
    ),
    CargoField(
        "quantity",
        Kind.WHOLE,
        Text("quantity", "件数"),
        Text("Packages, not the articles in them.", "包装件数。"),
    ),
    CargoField(
        "weight",
        Kind.WEIGHT,
        Text("weight_kg", "单件毛重(KG)"),
        Text("Gross weight of one piece.", "一件的毛重。"),
    ),
    CargoField("length", Kind.LENGTH, Text("length_cm", "长(cm)"), Text("Outside length.", "外包装长度。")),
    CargoField("width", Kind.LENGTH, Text("width_cm", "宽(cm)"), Text("Outside width.", "外包装宽度。")),
    CargoField(
        "height",
        Kind.LENGTH,
        Text("height_cm", "高(cm)"),
        Text("Outside height, upright.", "正放时的外包装高度。"),
    ),
    CargoField(
        "stackable",
        Kind.FLAG,
        Text("stackable", "可堆叠"),
        Text("Optional: no, if nothing may stand on it.", "选填：上方不能放货时填“否”。"),
    ),
)

# These are read, written and stored by their kind alone. New ones go at the end.
OPTIONAL_FIELDS = (
    CargoField(
        "max_top_load",
        Kind.WEIGHT,
        Text("max_top_load_kg", "承重(KG)"),
        Text("Optional: the most that one piece may carry.", "选填：一件上方最多可承受的重量。"),
    ),
    CargoField(
        "max_layers",
        Kind.WHOLE,
        Text("max_layers", "最大层数"),
        Text("Optional: most pieces of this line in one stack.", "选填：本行货物一摞最多几层。"),
        phrase=Text("at most {value} high", "最多 {value} 层"),
    ),
    CargoField(
        "stop",
        Kind.WHOLE,
        Text("stop", "卸货顺序"),
        Text("Optional: 1 is unloaded first.", "选填：1 最先卸货。"),
        phrase=Text("for stop {value}", "第 {value} 站卸货"),
    ),
    CargoField(
        "priority",
        Kind.WHOLE,
        Text("priority", "优先级"),
        Text("Optional: 1 is the last to be left behind.", "选填：1 最优先装载，留空最低。"),
        phrase=Text("priority {value}", "优先级 {value}"),
    ),
)

FIELDS = BASIC_FIELDS + OPTIONAL_FIELDS


def line_record(line: CargoLine) -> dict[str, Any]:
    """A line as plan.json and `pack inspect --json` give it."""
    record = {
        "line": line.number,
        "name": line.name,
        "quantity": line.quantity,
        **dict(zip(SIDES, map(to_cm, line.size), strict=True)),
        "weight": line.weight,
        "package": line.package.value,
        "rotations": list(line.rotations),
        "floor_only": line.floor_only,
        "stackable": not line.carries_nothing,
        **dict.fromkeys(("max_top_load", "max_layers", "stop", "priority")),  # these keep their place
        "position": line.position.value,
        "label": line.label,
    }
    if line.position is Position.TOP:
        record["stackable_in_manifest"] = line.stackable
    return record | {each.key: each.value(line) for each in OPTIONAL_FIELDS}


def rule_phrases(line: CargoLine) -> list[Text]:
    """What the optional fields ask for a line, in words."""
    stated = [(each.phrase, each.value(line)) for each in OPTIONAL_FIELDS if each.value(line) != each.default]
    return [
        Text(phrase.en.format(value=value), phrase.zh.format(value=value))
        for phrase, value in stated
        if phrase
    ]
