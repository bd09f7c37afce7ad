"""One sheet written as XLSX, XLS or ODS, with the same marks in each."""

import io
import zipfile
from dataclasses import dataclass, field
from datetime import date
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt


@dataclass
class Sheet:
    """Rows and columns count from 0. A merged range is (top, left, bottom, right)."""

    rows: list
    name: str = "Sheet"
    merged: list = field(default_factory=list)
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()
    struck: tuple = ()
    hidden: bool = False

    def cells(self):
        for r, row in enumerate(self.rows):
            yield from ((r, c, value) for c, value in enumerate(row) if value is not None)


def is_formula(value):
    return str(value).startswith("=")


def xlsx(*sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd"}) as book:
        struck = book.add_format({"font_strikeout": True})
        for sheet in sheets:
            page = book.add_worksheet(sheet.name)
            for corners in sheet.merged:
                page.merge_range(*corners, "")
            for r, c, value in sheet.cells():
                page.write(r, c, value, struck if (r, c) in sheet.struck else None)
            for r in sheet.hidden_rows:
                page.set_row(r, options={"hidden": True})
            for c in sheet.hidden_columns:
                page.set_column(c, c, options={"hidden": True})
            if sheet.hidden:
                page.hide()
    return content.getvalue()


def xls(*sheets):
    book, content = xlwt.Workbook(), io.BytesIO()
    struck, dated = xlwt.easyxf("font: struck_out on"), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for sheet in sheets:
        page = book.add_sheet(sheet.name)
        for top, left, bottom, right in sheet.merged:
            page.merge(top, bottom, left, right)
        for r, c, value in sheet.cells():
            style = [struck] if (r, c) in sheet.struck else [dated] * isinstance(value, date)
            page.write(r, c, xlwt.Formula(value[1:]) if is_formula(value) else value, *style)
        for r in sheet.hidden_rows:
            page.row(r).hidden = True
        for c in sheet.hidden_columns:
            page.col(c).hidden = True
        page.visibility = int(sheet.hidden)
    book.save(content)
    return content.getvalue()


def ods(*sheets):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "style", "table", "text", "manifest")
    )
    styles = (
        '<style:style style:name="struck" style:family="table-cell">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style>'
        '<style:style style:name="hidden" style:family="table">'
        '<style:table-properties table:display="false"/></style:style>'
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {names}/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><office:automatic-styles>{styles}"
            "</office:automatic-styles><office:body><office:spreadsheet>"
            f"{''.join(map(_ods_table, sheets))}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def _ods_table(sheet):
    collapsed = ' table:visibility="collapse"'
    columns = "".join(
        f"<table:table-column{collapsed * (c in sheet.hidden_columns)}/>" for c in range(20)
    )
    rows = "".join(
        f"<table:table-row{collapsed * (r in sheet.hidden_rows)}>"
        + "".join(_ods_cell(sheet, r, c, value) for c, value in enumerate(row or [None]))
        + "</table:table-row>"
        for r, row in enumerate(sheet.rows)
    )
    style = ' table:style-name="hidden"' * sheet.hidden
    return f'<table:table table:name="{sheet.name}"{style}>{columns}{rows}</table:table>'


def _ods_cell(sheet, r, c, value):
    tag = "<table:table-cell" + ' table:style-name="struck"' * ((r, c) in sheet.struck)
    for top, left, bottom, right in sheet.merged:
        if (top, left) == (r, c):
            tag += f' table:number-rows-spanned="{bottom - top + 1}"'
            tag += f' table:number-columns-spanned="{right - left + 1}"'
    if value is None or is_formula(value):
        return tag + (f' table:formula="of:{value}"/>' if value else "/>")
    if isinstance(value, date):
        tag += f' office:value-type="date" office:date-value="{value}"'
    elif isinstance(value, str):
        tag += ' office:value-type="string"'
    else:
        tag += f' office:value-type="float" office:value="{value}"'
    return f"{tag}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def edited(workbook, part, edit):
    """A zipped workbook with the text of one part changed."""
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            new.writestr(name, edit(text) if name == part else text)
    return content.getvalue()
