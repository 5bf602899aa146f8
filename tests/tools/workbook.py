"""Prints as JSON what openpyxl reads of a workbook on standard input.

With a path and the name of an edit, it also saves the workbook there, as an inspector would.
"""

import importlib
import io
import json
import re
import sys
import zipfile

openpyxl = importlib.import_module("openpyxl")

HEADING = 5

data = sys.stdin.buffer.read()
book = openpyxl.load_workbook(io.BytesIO(data))
sheet = book.worksheets[0]
titles = [cell.value for cell in sheet[HEADING]]
# openpyxl lists pictures only with Pillow, so their anchors are read from the archive.
archive = zipfile.ZipFile(io.BytesIO(data))
drawings = [name for name in archive.namelist() if re.fullmatch(r"xl/drawings/\w+\.xml", name)]
anchors = "".join(archive.read(name).decode() for name in drawings)


def widths():
    """The pixels of each column that is shown, by its number."""
    shown = [it for it in sheet.column_dimensions.values() if not it.hidden]
    return {column: it.width * 7 for it in shown for column in range(it.min, it.max + 1)}


def reverse(first, last):
    """Turns the rows of some columns upside down, as a sort of only those does."""
    rows = list(sheet.iter_rows(min_row=HEADING + 1, min_col=first, max_col=last))
    values = [[cell.value for cell in row] for row in rows]
    for row, new in zip(rows, reversed(values), strict=True):
        for cell, value in zip(row, new, strict=True):
            cell.value = value


def column(title):
    return titles.index(title) + 1


def total():
    rows = sheet.iter_cols(min_row=HEADING + 1, values_only=True)
    sheet.append([sum(it for it in cells if isinstance(it, int | float)) for cells in rows])


EDITS = {
    "result": lambda: sheet.cell(HEADING + 1, column("9. Results"), 1.5),
    "serial": lambda: sheet.cell(3, 6, "S/N 7"),
    "sheet": lambda: book.create_sheet().cell(1, 1, "Measured on Monday"),
    "sort visible": lambda: reverse(1, max(widths())),
    "sort form": lambda: reverse(1, column("12. Additional Data / Comments")),
    "sort numbers": lambda: reverse(1, 1),
    "renumber": lambda: sheet.cell(HEADING + 1, 1, 99),
    "delete first": lambda: sheet.delete_rows(HEADING + 1),
    "delete last": lambda: sheet.delete_rows(sheet.max_row),
    "delete keys": lambda: sheet.delete_cols(column("Key"), 4),
    "total": total,
}

area = sheet.print_area.rpartition("!")[2] or sheet.dimensions
last_printed = openpyxl.utils.range_boundaries(area)[2]
inches = sum(pixels for at, pixels in widths().items() if at <= last_printed) / 96
scale = (11 - sheet.page_margins.left - sheet.page_margins.right) / inches
found = {
    "last printed": titles[last_printed - 1],
    "points on Letter": scale * sheet.cell(HEADING + 1, 1).font.size,
    "pictures not sized with cells": len(re.findall('editAs="(?:oneCell|absolute)"', anchors)),
    "part": [sheet["A3"].value, sheet["D3"].value],
    "rows": [
        dict(zip(titles, row, strict=True))
        for row in sheet.iter_rows(min_row=HEADING + 1, values_only=True)
    ],
    "formulas": sum(cell.data_type == "f" for row in sheet.iter_rows() for cell in row),
    "pictures": [
        int(row) - HEADING for row in re.findall(r"<xdr:from>.*?<xdr:row>(\d+)<", anchors)
    ],
    "rules": [
        [str(area.sqref), rule.formula[0], rule.dxf.fill.bgColor.rgb]
        for area in sheet.conditional_formatting
        for rule in area.rules
    ],
}
print(json.dumps(found))
if len(sys.argv) > 1:
    EDITS[sys.argv[2]]()
    book.save(sys.argv[1])
