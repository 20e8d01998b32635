"""The catalogue speaks of containers. These terms take its words' place where a load is in something else."""

import re
from functools import cache
from typing import Literal

from packer_cli.wording.text import Language

Carrier = Literal["container", "trailer", "lorry", "flat rack"]

_ROAD = {"front wall": "headboard", "from the front": "from the headboard", "Front": "Headboard"}
_ROAD_ZH = {
    "前壁": "前挡板",
    "个柜": "辆车",
    "柜": "车",
    "集装箱号": "车牌号",
    "箱体": "车厢",
    "装箱方案": "装车方案",
}
_TERMS: dict[tuple[Carrier, Language], dict[str, str]] = {
    ("trailer", "en"): _ROAD
    | {"container": "trailer", "containers": "trailers", "Container": "Trailer", "Containers": "Trailers"},
    ("lorry", "en"): _ROAD
    | {"container": "lorry", "containers": "lorries", "Container": "Lorry", "Containers": "Lorries"},
    ("trailer", "zh"): _ROAD_ZH | {"集装箱": "挂车"},
    ("lorry", "zh"): _ROAD_ZH | {"集装箱": "货车"},
    ("flat rack", "en"): {
        "against the left wall": "at the left edge",
        "against the right wall": "at the right edge",
        "from wall to wall": "from edge to edge",
        "left wall": "left edge",
        "front and left walls": "front wall and the left edge",
        "door": "rear",
        "Door": "Rear",
    },
    ("flat rack", "zh"): {"左壁": "左边缘", "右壁": "右边缘", "柜门": "后端", "靠门的": "后端的"},
}


@cache
def in_terms_of(carrier: Carrier, template: str, language: Language) -> str:
    """For a phrase whose blanks are not yet filled, so that users' text is safe. Options are left alone."""
    if not (terms := _TERMS.get((carrier, language))):
        return template
    words = "|".join(sorted(terms, key=len, reverse=True))
    pattern = rf"(?<![-{{\w])(?<!pack )(?:{words})(?![-\w])" if language == "en" else words
    return re.sub(pattern, lambda found: terms[found[0]], template)
