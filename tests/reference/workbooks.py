"""Writes the xls and ods files in `workbooks/`, with libraries that share no code with the reader.

pip install xlwt odfpy
"""

from datetime import date
from pathlib import Path

import xlwt
from odf import office, opendocument, table, text

FOLDER = Path(__file__).parent / "workbooks"
HEADER = ["Región", "Fecha", "Casos"]
# Each region's name is merged over its rows. `None` stands for a formula that failed.
REGIONS = {
    "Ñuble & Maule": [(date(2020, 3, 12), 7), (date(2020, 3, 13), 1.125), (None, 500), (date(2020, 3, 14), 30)],
    "Sur": [(date(2020, 3, 12), 1), (date(2020, 3, 13), 2), (date(2020, 3, 14), 3)],
}


def write_xls():
    book = xlwt.Workbook()
    notes = book.add_sheet("Notas")
    # Long enough to run on into further records, in both widths of character.
    notes.write(0, 0, "provisional " * 900)
    notes.write(1, 0, "β " * 3000)
    notes.write(2, 0, xlwt.Formula("1+1"))
    sheet, row = book.add_sheet("Casos"), 3
    sheet.write(0, 1, "Vigilancia")
    for column, name in enumerate(HEADER, 1):
        sheet.write(2, column, name)
    for region, reports in REGIONS.items():
        sheet.write_merge(row, row + len(reports) - 1, 1, 1, region)
        for day, count in reports:
            if day:
                sheet.write(row, 2, day, xlwt.easyxf(num_format_str="D/M/YY"))
            else:
                sheet.row(row).set_cell_error(2, "#REF!")
            sheet.write(row, 3, count)
            row += 1
    book.save(FOLDER / "cases.xls")


def write_xls_of_copies():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Copies")
    for row in range(5):
        for column in range(200):
            sheet.write(row, column, "a" * 12_000)
    book.save(FOLDER / "copies.xls")


def write_ods():
    def cell(shown, **attributes):
        made = table.TableCell(**attributes)
        made.addElement(text.P(text=shown))
        return made

    def add_row(sheet, cells, **attributes):
        row = table.TableRow(**attributes)
        for one in [table.TableCell(), *cells, table.TableCell(numbercolumnsrepeated=16_000)]:
            row.addElement(one)
        sheet.addElement(row)

    book = opendocument.OpenDocumentSpreadsheet()
    notes, sheet = table.Table(name="Notas"), table.Table(name="Casos")
    add_row(notes, [cell("provisional", valuetype="string")])
    add_row(sheet, [cell("Vigilancia", valuetype="string")])
    add_row(sheet, [])
    header = [cell(name, valuetype="string") for name in HEADER]
    comment = office.Annotation()
    comment.addElement(text.P(text="A comment"))
    header[2].insertBefore(comment, header[2].firstChild)
    add_row(sheet, header)
    for region, reports in REGIONS.items():
        for place, (day, count) in enumerate(reports):
            merged = cell(region, valuetype="string", numberrowsspanned=len(reports))
            when = cell(f"{day:%d/%m/%y}", valuetype="date", datevalue=day) if day else cell("#REF!", valuetype="string")
            number = cell(f"{count:.0f}", valuetype="float", value=count)
            add_row(sheet, [table.CoveredTableCell() if place else merged, when, number])
    add_row(sheet, [], numberrowsrepeated=1_048_000)
    book.spreadsheet.addElement(notes)
    book.spreadsheet.addElement(sheet)
    book.save(FOLDER / "cases.ods")


write_xls()
write_xls_of_copies()
write_ods()
