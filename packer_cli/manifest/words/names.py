"""What each role of a column is called."""

from packer_cli.model.text import Text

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
