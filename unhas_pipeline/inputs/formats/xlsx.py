"""The formatting of an XLSX workbook. A sheet's XML is searched, as parsing it takes far longer."""

import posixpath
import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

from openpyxl.utils import column_index_from_string, get_column_letter

from unhas_pipeline.inputs.formats.grids import (
    EPOCH_1904,
    MAX_ROWS,
    UNSAVED,
    Formatting,
    Spot,
    require_few_enough,
)

_YES = rb"""=["'](?:1|true)["']"""
_AFFORDABLE_CELLS = 2_000_000


def formatting_by_sheet(path: Path, archive: ZipFile) -> tuple[dict[str, Formatting], set[str]]:
    """Read each sheet's formatting, and find the sheets whose few cells lie very far apart."""
    book = next(part for _, kind, part in _links(archive, "") if kind == "officeDocument")
    links = list(_links(archive, book))
    by_id, by_kind = {key: part for key, _, part in links}, {kind: part for _, kind, part in links}
    styles, strings = (
        archive.read(by_kind[kind]) if by_kind.get(kind) in archive.namelist() else b"<none/>"
        for kind in ("styles", "sharedStrings")
    )
    contents = ElementTree.fromstring(archive.read(book))
    uncalculated = bool(re.search(b"fullCalcOnLoad" + _YES, archive.read(book)))
    looks, struck_strings = ElementTree.fromstring(styles), _struck_strings(strings)
    formatting, sparse = {}, set()
    for sheet in contents.iterfind("{*}sheets/{*}sheet"):
        if sheet.get("state", "visible") != "visible":
            continue
        key = next(value for name, value in sheet.items() if name.endswith("}id"))
        name, xml = sheet.attrib["name"], _plain(archive.read(by_id[key]))
        if xml.count(b"</row>") > MAX_ROWS:
            rows = xml.split(b"</row>")
            require_few_enough(path, sum(b"</v>" in row or b"</is>" in row for row in rows))
        formatting[name] = _layout(xml)
        if re.search(b"date1904" + _YES, archive.read(book)):
            formatting[name].epoch = EPOCH_1904
        _add_formulas(formatting[name], xml, uncalculated)
        _add_strikes(formatting[name], xml, looks, struck_strings)
        if _area(xml) > max(_AFFORDABLE_CELLS, len(xml) // 4):
            sparse.add(name)
    return formatting, sparse


def _links(archive: ZipFile, part: str) -> Iterator[tuple[str, str, str]]:
    """The id, kind and name of each part that a part refers to."""
    folder, name = posixpath.split(part)
    for link in ElementTree.fromstring(archive.read(f"{folder}/_rels/{name}.rels".lstrip("/"))):
        target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        yield link.attrib["Id"], posixpath.basename(link.attrib["Type"]), target


def _plain(xml: bytes) -> bytes:
    """A sheet as Excel writes it: no prefix on tags, and each row and cell led by its address."""
    if prefix := re.search(rb"<(\w+:)worksheet\b", xml[:2000]):
        xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    if not re.search(rb'<(?:c|row)(?! r=")[\s>/]', xml):
        return xml
    number = position = 0

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal number, position
        given = _attribute(tag[2], b"r")
        if tag[1] == b"row":
            number, position = int(given or number + 1), -1
            return b'<row r="%d"%b' % (number, tag[2])
        position = _spot(given)[1] if given else position + 1
        return b'<c r="%b%d"%b' % (get_column_letter(position + 1).encode(), number, tag[2])

    return re.sub(rb"<(c|row)\b([^>]*)", addressed, xml)


def _attribute(tag: bytes, name: bytes) -> bytes:
    found = re.search(rb"""\s%b=["']([^"']*)""" % name, tag)
    return found[1] if found else b""


def _spot(address: bytes) -> Spot:
    letters = address.rstrip(b"0123456789")
    return int(address[len(letters) :]), column_index_from_string(letters.decode()) - 1


def _cells_with(pattern: bytes, xml: bytes) -> Iterator[tuple[Spot, bytes]]:
    """The place and XML of each cell that has a pattern."""
    for found in re.finditer(pattern, xml):
        start = xml.rfind(b'<c r="', 0, found.start() + 6)
        if start < 0:
            continue
        opened = xml.index(b">", start)
        end = opened if xml[opened - 1 : opened] == b"/" else xml.index(b"</c>", start)
        if found.start() < end:
            yield _spot(xml[start + 6 : xml.index(b'"', start + 6)]), xml[start:end]


def _layout(xml: bytes) -> Formatting:
    hidden = rb"""[^>]*? (?:hidden%b|(?:ht|width)=["']0["'])""" % _YES
    formatting = Formatting()
    if b" hidden=" in xml or b' ht="0"' in xml:
        formatting.hidden_rows.update(map(int, re.findall(rb'<row r="(\d+)"' + hidden, xml)))
    for tag in re.findall(rb"<col\b%b[^>]*" % hidden, xml[: xml.find(b"<sheetData")]):
        first, last = (int(_attribute(tag, name)) for name in (b"min", b"max"))
        formatting.hidden_columns.update(range(first - 1, last))
    after = xml[xml.rfind(b"sheetData") :]
    for first, last in re.findall(rb"""<mergeCell ref=["']([A-Z]+\d+):([A-Z]+\d+)""", after):
        formatting.merged.append((_spot(first), _spot(last)))
    if b"<legacyDrawing " in after:
        formatting.unseen.append("comments on cells")
    return formatting


def _add_formulas(formatting: Formatting, xml: bytes, uncalculated: bool) -> None:
    for spot, cell in _cells_with(rb"<f[\s>/]", xml):
        saved = re.search(rb"<v>([^<]+)</v>|<is>", cell)
        if not saved and _attribute(cell.partition(b">")[0], b"t") != b"str":
            formatting.lost[spot] = UNSAVED
        elif saved and saved[1] in (b"0", b"0.0"):
            if uncalculated:
                formatting.lost[spot] = UNSAVED
            else:
                formatting.doubtful.add(spot)
    has_errors = b'"e"' in xml or b"'e'" in xml
    for spot, cell in _cells_with(rb""" t=["']e["']""", xml) if has_errors else ():
        error = re.search(rb"<v>(#(?:N/A|REF!|DIV/0!|NAME\?|NUM!|NULL!))", cell)
        formatting.lost[spot] = error[1].decode() if error else "#VALUE!"


def _strikes(element: ElementTree.Element) -> bool:
    return any(s.get("val") not in ("0", "false") for s in element.iterfind(".//{*}strike"))


def _struck_strings(strings: bytes) -> set[int]:
    if not re.search(rb"[<:]strike\b", strings):
        return set()
    return {n for n, string in enumerate(ElementTree.fromstring(strings)) if _strikes(string)}


def _add_strikes(
    formatting: Formatting, xml: bytes, looks: ElementTree.Element, strings: set[int]
) -> None:
    fonts = {str(n) for n, font in enumerate(looks.iterfind("{*}fonts/*")) if _strikes(font)}
    for n, style in enumerate(looks.iterfind("{*}cellXfs/*")):
        if style.get("fontId") in fonts:
            formatting.struck.update(
                spot for spot, _ in _cells_with(rb""" s=["']%d["']""" % n, xml)
            )
    inline = rb"""<strike\b(?! val=["'](?:0|false))"""
    formatting.partly_struck.update(spot for spot, _ in _cells_with(inline, xml))
    if strings:
        shared = rb"""<c r="(\w+)"[^>]*? t=["']s["'][^>]*>\s*<v>(\d+)"""
        formatting.partly_struck.update(
            _spot(a) for a, n in re.findall(shared, xml) if int(n) in strings
        )
    if any(map(_strikes, looks.iterfind("{*}dxfs/*"))) and b"<conditionalFormatting" in xml:
        formatting.unseen.append("rules that strike cells through")


def _area(xml: bytes) -> int:
    """Give at least the number of cells between A1 and the farthest ones."""
    last = re.match(rb'<c r="[A-Z]+(\d+)', xml[xml.rfind(b'<c r="') :])
    columns = {b"Z", *re.findall(rb'<c r="([A-Z]{2,3})', xml)}
    return int(last[1]) * max(column_index_from_string(c.decode()) for c in columns) if last else 0
