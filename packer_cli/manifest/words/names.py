"""The one name, in each language, that is written for a field or a value."""

from packer_cli.model.cargo import Package, Position
from packer_cli.model.rotation import ANY_ROTATION, ON_END, ON_SIDE, UPRIGHT
from packer_cli.model.text import Text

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
STACKABLE = {True: Text("yes", "是"), False: Text("no", "否")}

# By a column's role.
FIELDS = {
    "line": Text("line number", "序号"),
    "name": Text("name", "品名"),
    "code": Text("code", "货号"),
    "count": Text("quantity", "件数"),
    "articles": Text("articles", "产品数量"),
    "contents": Text("articles in a package", "每件所装数量"),
    "package_no": Text("package numbers", "箱号"),
    "length": Text("length", "长"),
    "width": Text("width", "宽"),
    "height": Text("height", "高"),
    "depth": Text("depth", "深"),
    "diameter": Text("diameter", "直径"),
    "size": Text("size", "尺寸"),
    "length_unit": Text("unit of the sizes", "尺寸单位"),
    "weight": Text("weight", "重量"),
    "weight_unit": Text("unit of the weights", "重量单位"),
    "volume": Text("volume, as a check", "体积（用于核对）"),
    "package": Text("package", "包装类别"),
    "package_hint": Text("package", "包装类别"),
    "orientation": Text("orientation", "码放要求"),
    "this_side_up": Text("this side up", "此面向上"),
    "may_tip": Text("may be tipped", "可侧放"),
    "position": Text("position", "装箱位置"),
    "stackable": Text("stackable", "可堆叠"),
    "max_top_load": Text("top load", "承重"),
    "max_layers": Text("layer limit", "最大层数"),
    "stop": Text("stop", "卸货顺序"),
    "priority": Text("priority", "优先级"),
    "remark": Text("remarks", "备注"),
}
