import ast
import pickle
import re
from functools import cache
from pathlib import Path
from string import Formatter

import pytest

import packer_cli
from packer_cli.model.errors import ManifestError
from packer_cli.wording import Text, listing, lookup, phrase

PACKAGE = Path(packer_cli.__file__).parent
AREAS = sorted(path.stem for path in (PACKAGE / "wording").glob("*.toml"))
FILE_TYPES = {"csv", "css", "html", "js", "json", "lock", "log", "py", "toml", "xlsx"}


def blanks(template):
    """A blank that only chooses between singular and plural has no counterpart in Chinese."""
    return {name for _, name, spec, _ in Formatter().parse(template) if name and "|" not in spec}


@cache
def sources():
    paths = [path for kind in ("*.py", "*.html") for path in PACKAGE.rglob(kind)]
    return {path: path.read_text("utf-8") for path in paths}


def named(area):
    """The keys that the source spells out, and the beginnings of those that it builds."""
    source = "".join(sources().values())
    found = set(re.findall(rf"""["']({area}\.[\w.]*)(["'{{])""", source))
    beginnings = {key for key, end in found if end == "{" or key.endswith(".")}
    whole = {key for key, _ in found if key.rpartition(".")[2] not in FILE_TYPES or key in lookup.area(area)}
    return whole - beginnings, tuple(beginnings)


@pytest.mark.parametrize("area", AREAS)
def test_every_phrase_has_both_languages_with_the_same_blanks(area):
    for key, text in lookup.area(area).items():
        assert text.en or text.zh, key
        assert blanks(text.en) == blanks(text.zh), key
        if len(re.findall(r"[a-z]{2,} ", re.sub(r"\{.*?\}", "", text.en))) > 3:
            assert not text.zh.isascii(), f"{key} is not translated"


@pytest.mark.parametrize("area", AREAS)
def test_no_key_is_missing_and_none_is_unused(area):
    whole, beginnings = named(area)
    keys = set(lookup.area(area))
    assert whole - keys == set(), "missing"
    assert {key for key in keys - whole if not key.startswith(beginnings)} == set(), "unused"


def test_every_call_fills_the_blanks_of_its_phrase():
    for path, source in sources().items():
        for call in ast.walk(ast.parse(source if path.suffix == ".py" else "")):
            if not (isinstance(call, ast.Call) and call.args and isinstance(call.args[0], ast.Constant)):
                continue
            if getattr(call.func, "id", "") not in ("phrase", "say"):
                continue
            key, given = call.args[0].value, {keyword.arg for keyword in call.keywords}
            text = lookup.area(key.partition(".")[0])[key]
            wanted = {re.split(r"[.\[]", name)[0] for _, name, _, _ in Formatter().parse(text.en) if name}
            assert None in given or wanted <= given, f"{path.name}:{call.lineno}"


def test_blanks_take_texts_and_numbers(monkeypatch):
    template = Text("{count} {count:box|boxes} in row {row:d}: {what}", "第 {row:d} 行 {count} 箱：{what}")
    what = listing([Text("tea", "茶"), "{x}"])
    monkeypatch.setattr(lookup, "area", lambda name: {"made.up": template})
    assert phrase("made.up", count=1200, row=1500, what=what) == Text(
        "1,200 boxes in row 1500: tea, {x}", "第 1500 行 1,200 箱：茶，{x}"
    )
    assert phrase("made.up", count=1, row=2, what=0.5).en == "1 box in row 2: 0.5"


def test_an_error_speaks_its_own_language_unless_another_is_asked_for():
    error = pickle.loads(pickle.dumps(ManifestError(Text("no sizes", "没有尺寸"), "zh")))
    assert (str(error), error.say(), error.say("en")) == ("没有尺寸", "没有尺寸", "no sizes")
    assert ManifestError("as typed").say("zh") == "as typed"
