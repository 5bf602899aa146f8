"""Prints as JSON what openpyxl reads of a workbook on standard input.

With a path, it also enters a result and saves the workbook there, as an inspector would.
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
found = {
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
    sheet.cell(HEADING + 1, titles.index("9. Results") + 1).value = 1.5
    book.save(sys.argv[1])
