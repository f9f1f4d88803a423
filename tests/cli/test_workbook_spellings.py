"""The less usual ways in which a workbook can spell a cell, a character or a part's path."""

import io
import zipfile

import pytest

SHEET = "xl/worksheets/sheet1.xml"


def links(*targets):
    each = (
        f"<Relationship Id='{kind}' Type='x/{kind}' Target='{path}'/>" for kind, path in targets
    )
    return f"<Relationships>{''.join(each)}</Relationships>"


def workbook(cells, link="worksheets/sheet1.xml", member=SHEET, name="Prices", rename=str):
    """A sheet of one row. Its one shared string is 4."""
    parts = {
        "_rels/.rels": links(("officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f"<workbook><sheet name='{name}' id='worksheet'/></workbook>",
        "xl/_rels/workbook.xml.rels": links(("worksheet", link), ("sharedStrings", "strings.xml")),
        "xl/strings.xml": "<sst><si><t>4</t></si></sst>",
        member: f"<worksheet><row>{cells}</row></worksheet>",
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, xml in parts.items():
            archive.writestr(rename(path), xml)
    return packed.getvalue()


FOUR = "<c><v>4</v></c>"


@pytest.mark.parametrize(
    "cells",
    [
        "<c t='inlineStr'><v>4</v><is><t>4</t></is></c>",
        "<c t='inlineStr'><v>0</v><is><t>4</t></is></c>",
        "<c t='inlineStr'><is><t>4</t></is><v>0</v></c>",
        "<c t='inlineStr'><is><t>4</t></is><v/></c>",
        "<c t='inlineStr'><v>4</v><is/></c>",
        "<c t='str'><f>2+2</f><v>4</v><is><t>4</t></is></c>",
        "<c t='s'><v>0</v><is><t>4</t></is></c>",
        "<c t='s'><is><t>4</t></is></c>",
        "<c><v>4</v><is><t>4</t></is></c>",
        "<c><is><t>$4</t></is></c>",
        "<c><v>+4</v></c>",
        FOUR + "<c><v> </v></c>",
    ],
)
def test_a_cell_has_one_value(best, cells):
    assert best("-", "--largest", stdin=workbook(cells)) == "4,4"


@pytest.mark.parametrize(("stored", "shown"), [("false", "FALSE"), ("true", "TRUE"), (0, "FALSE")])
def test_booleans_in_words(cartsum, stored, shown):
    book = workbook(f"<c t='b'><v>{stored}</v></c>{FOUR}")
    assert cartsum("top", "-", "-k", 1, stdin=book).lines[0] == f"rank,sum,{shown}"


@pytest.mark.parametrize(
    ("spelled", "name"),
    [
        ("_xD83D__xDE00_", "😀"),
        ("a_xd83d__xD83D__xde00__xDE00_", "a\ufffd😀\ufffd"),
        ("_xD83D__x0041_", "\ufffdA"),
        ("_x005F_xD83D_", "_xD83D_"),
    ],
)
def test_escaped_characters(cartsum, spelled, name):
    book = workbook(f"<c t='inlineStr'><is><t>{spelled}</t></is></c>{FOUR}", name=spelled)
    assert cartsum("top", "-", "-k", 1, stdin=book).lines[0] == f"rank,sum,{name}"
    assert f"it has '{name}'" in cartsum("top", "-", "-k1", "--sheet=x", stdin=book, status=1).err


@pytest.mark.parametrize(
    ("link", "member"),
    [
        ("./worksheets/sheet1.xml", SHEET),
        ("../xl/worksheets/sheet1.xml", SHEET),
        ("../../xl/a/..//worksheets/sheet1.xml", SHEET),
        ("worksheets\\sheet1.xml", SHEET),
        ("\\xl\\worksheets\\sheet1.xml", SHEET),
        ("../sheet.xml", "sheet.xml"),
        ("my%20sheet.xml", "xl/my sheet.xml"),
        ("é.xml", "xl/%C3%A9.xml"),
        ("./100%.xml", "xl/100%.xml"),
    ],
)
def test_links(best, link, member):
    assert best("-", stdin=workbook(FOUR, link, member)) == "4,4"


@pytest.mark.parametrize(("start", "slash"), [("", "\\"), ("/", "/"), ("./", "/")])
def test_names_in_the_archive(best, start, slash):
    book = workbook(FOUR, rename=lambda path: start + path.replace("/", slash))
    assert best("-", stdin=book) == "4,4"


def test_a_link_to_nothing(refusal):
    assert "lacks its part 'sheet1.xml'" in refusal("-", stdin=workbook(FOUR, "../sheet1.xml"))
