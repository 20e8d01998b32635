import re
import tomllib
import unicodedata
from pathlib import Path

import pytest

from packer_cli.manifest.words.lexicon import tokens_of, word_file
from packer_cli.manifest.words.recognition import best_match
from packer_cli.manifest.words.vocabulary import further_languages
from tests.manifest.sheets import cargo, csv_bytes, file_bytes, notes

LISTS = tomllib.loads(Path(__file__).with_name("languages.toml").read_text("utf-8"))
CARGO = [(24, 52.5, 36, 28, 11.4), (9, 64, 42, 33, 15.25), (40, 47, 31, 22, 7.6)]
COLUMNS = {  # the three lines, and the total
    "line": [1, 2, 3, None],
    "code": ["KX-10", "KX-22", "MB-7", None],
    "numbers": ["1-24", "25-33", "34-73", None],
    "count": [24, 9, 40, 73],
    "contents": [6, 4, 10, None],
    "articles": [144, 36, 400, 580],
    "L": [52.5, 64, 47, None],
    "W": [36, 42, 31, None],
    "H": [28, 33, 22, None],
    "Lmm": [525, 640, 470, None],
    "Wmm": [360, 420, 310, None],
    "Hmm": [280, 330, 220, None],
    "size": ["52.5 x 36 x 28", "64 x 42 x 33", "47 x 31 x 22", None],
    "net": [10.5, 14, 7, None],
    "gross": [11.4, 15.25, 7.6, None],
    "nets": [252, 126, 280, 658],
    "grosses": [273.6, 137.25, 304, 714.85],
    "volume": [1.27, 0.798, 1.282, 3.35],
    "price": [19.9, 45, 3.75, None],
}


def packing_list(words, header):
    yes, no = words["answers"]
    columns = COLUMNS | {
        "name": [*words["names"], words["total"]],
        "package": [*words["packages"], None],
        "stackable": [yes, no, yes, None],
        "remark": [None, words["remark"], None, None],
    }
    titles, kinds = zip(*(cell.split("=") for cell in header.split("|")), strict=True)
    return [["PACKING LIST"], [], titles, *zip(*(columns[kind] for kind in kinds), strict=True)], kinds


def as_saved_by_excel(rows, code_page):
    """With decimal commas and semicolons, except in East Asia."""
    if code_page in ("cp932", "euc-jp", "cp949"):
        return csv_bytes(rows, code_page)
    text = re.sub(r"(?<=[0-9])\.(?=[0-9])", ",", csv_bytes(rows, delimiter=";").decode())
    if code_page == "cp1258":  # which has its tone marks apart
        parts = re.split(
            "([\u0300\u0301\u0303\u0309\u0323])([\u0302\u0306]?)", unicodedata.normalize("NFD", text)
        )
        for at in range(1, len(parts), 3):
            parts[at - 1] += parts[at + 1]
            parts[at + 1] = ""
        text = "".join(unicodedata.normalize("NFC", part) for part in parts)
    return text.replace("³", "3" if code_page == "mac-roman" else "³").encode(code_page)


@pytest.mark.parametrize(
    ("language", "number", "form"),
    [
        (language, number, form)
        for language, words in LISTS.items()
        for number in range(len(words["headers"]))
        for form in (("xlsx", *words["code_pages"]) if number < 2 else words["code_pages"][:1])
    ],
)
def test_a_packing_list_is_read_in_its_own_language(desk, language, number, form):
    words = LISTS[language]
    rows, kinds = packing_list(words, words["headers"][number])
    manifest = desk.read(file_bytes(rows, form) if form == "xlsx" else as_saved_by_excel(rows, form))
    assert cargo(manifest) == CARGO
    assert [line.name for line in manifest.lines] == words["names"]
    assert manifest.language == "en"
    if "package" in kinds:
        assert [line.package for line in manifest.lines] == ["carton", "crate", "pallet"]
    if {"stackable", "remark"} & set(kinds):
        assert [line.stackable for line in manifest.lines] == [True, False, True]


def test_every_language_has_packing_lists_and_uses_only_known_meanings():
    tables = word_file("headers") | word_file("values")
    tags = {tag for meaning in tables["tags"] for tag in meaning.split()} | {"plural"}
    assert {each.language for each in further_languages()} == LISTS.keys()
    for vocabulary in further_languages():
        for name, entry in vocabulary.entries.items():
            if isinstance(entry, dict) and name not in ("sides", "also_spelt"):
                meanings = {tag for meaning in entry for tag in meaning.split()}
                assert meanings <= (tags if name == "tags" else tables[name].keys()), (vocabulary, name)


@pytest.mark.parametrize("vocabulary", further_languages(), ids=lambda each: each.language)
def test_no_word_has_two_meanings_once_its_accents_are_gone(vocabulary):
    for names in (("tags", "units"), *([name] for name in word_file("values"))):
        seen = {}
        for meaning, phrases in (item for name in names for item in vocabulary.table(name).items()):
            for phrase in phrases.split(","):
                assert seen.setdefault(tuple(tokens_of(phrase)), meaning) == meaning, phrase


@pytest.mark.parametrize(
    "header",
    [
        "CTN NO|CTNS|STYLE|COLOR|S|M|L|XL|PCS/CTN|TOTAL PCS|N.W.|G.W.|MEAS (CM)",
        "Item|Alt|Pal|Qty|L|W|H|Top|Comp|Kg",
        "Description|Plant|Dock|A|C|Cartons|Length|Width|Height|Owner",
        "序号|商品名|外装|個數|長|寬|高|毛重|跟单员",
        "品目|横向|件数|长|宽|高|总重量|仓位",
    ],
)
def test_english_and_chinese_headers_with_odd_words_are_not_taken_for_another_language(header):
    assert best_match([header.split("|")]).vocabulary.language == ""


@pytest.mark.parametrize(
    ("header", "size"),
    [
        ("Наименование|Мест|Габариты, см", "60х40х30"),
        ("Наименование|Мест|Габариты, см", "В30 х Д60 х Ш40"),
        ("Bezeichnung|Anzahl|Maße in cm", "H30 x B60 x T40"),
        ("Descrição|Caixas|Medidas (cm)", "L40 x C60 x A30"),
        ("Descripción|Cajas|Alto x Largo x Ancho (cm)", "30x60x40"),
        ("品名|個数|サイズ(cm)", "高さ30×幅60×奥行40"),
        ("품명|수량|크기(cm)", "높이30 x 가로60 x 세로40"),
    ],
)
def test_sides_named_in_a_size(desk, header, size):
    assert cargo(desk.read(f"{header}\nA|4|{size}")) == [(4, 60, 40, 30, None)]


@pytest.mark.parametrize("delimiter", ";\t")
def test_a_point_groups_thousands_where_the_language_has_a_decimal_comma(desk, delimiter):
    rows = [["Ware", "Kisten", "Länge mm", "Breite mm", "Höhe mm", "Gewicht je Kiste kg"]]
    rows.append(["Presse", "2", "2.400", "1.100", "1.650", "1.250"])
    manifest = desk.read(csv_bytes(rows, "cp1252", delimiter))
    assert cargo(manifest) == [(2, 240, 110, 165, 1250)]
    assert "thousands separator" in notes(manifest)


def test_a_language_does_not_outlast_its_file(desk):
    assert cargo(desk.read("Mercadoria|Caixas|C cm|L cm|A cm\nA|4|60|40|30")) == [(4, 60, 40, 30, None)]
    assert cargo(desk.read("Name|Qty|W cm|L cm|H cm\nA|4|40|60|30")) == [(4, 60, 40, 30, None)]
