"""The source of the sample cdu-workbook. `python -m support.untidy_workbook`, run in tests/, writes it again.

openpyxl saves no values for formulas, so LibreOffice calculates and saves the final file.
"""

import shutil
import subprocess
import tempfile
from itertools import groupby
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from plotplan import read_plant
from plotplan.samples import sample_path
from support.outside_tools import require_program

TYPES = {
    "exchanger": "Shell & tube exchanger",
    "drum": "Horizontal vessel",
    "vessel": "Vertical drum",
    "furnace": "Fired heater",
    "column": "Trayed tower",
}
CREDIT = (
    'Sizes, nozzle heights and costs: Ejeh, Liu and Papageorgiou (2019), "Optimal layout of multi-floor process plants',
    'using MILP", Computers & Chemical Engineering 131, 106573, Appendix B, as transcribed in the GitHub repository',
    "SUNY-MEC-MEIC-Lab/ga-layout-optimizer. The published optimum with these sections is 765,742.7.",
    "Plotplan's own: tags, types and areas. The areas are inferred from the items' names and the published sections.",
    "Illustrative only: weights, materials, line numbers, nozzle marks, battery-limit lines and the deleted item.",
    "This workbook is untidy on purpose. Run plotplan check on it to see how it is understood.",
)


def saved_by_libreoffice(paths, folder, form="xlsx"):
    """Open each file in LibreOffice and save it into the folder."""
    program, profile = require_program("soffice", "libreoffice"), (Path(folder).parent / "profile").as_uri()
    command = [program, f"-env:UserInstallation={profile}", "--headless", "--convert-to", form, "--outdir", folder]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=600)
    return [Path(folder, Path(path).name).with_suffix(f".{form}") for path in paths]


def untidy_workbook():
    plant, book = read_plant(sample_path("cdu-function")), Workbook()
    book.properties.creator = "Plotplan"
    cover = book.active
    cover.title = "Cover"
    _title(cover, "CRUDE DISTILLATION UNIT", "I")
    for row, line in enumerate(CREDIT, 4):
        cover.cell(row, 2, line)
    _equipment(book.create_sheet("Equip. List"), plant)
    _lines(book.create_sheet("Line List"), plant)
    _settings(book.create_sheet("Settings"), plant)
    for sheet in book:
        sheet.page_setup.orientation, sheet.sheet_properties.pageSetUpPr.fitToPage = "landscape", True
    return book


def _title(sheet, text, last_column):
    sheet["B2"], sheet.column_dimensions["A"].width = text, 2
    sheet["B2"].font = Font("Calibri", bold=True, size=14)
    sheet.merge_cells(f"B2:{last_column}2")


def _put(sheet, row, values, *, header=False):
    line = Side(style="thin", color="999999")
    for column, value in enumerate(values, 2):
        cell = sheet.cell(row, column, value)
        cell.border = Border(left=line, right=line, top=line, bottom=line)
        cell.alignment = Alignment(vertical="center", horizontal="center" if header else None, wrap_text=header)
        if header:
            cell.font, cell.fill = Font("Calibri", bold=True, size=11), PatternFill("solid", fgColor="DDE5EE")


def _widths(sheet, *widths):
    for letter, width in zip("BCDEFGHIJKLMN", widths, strict=False):
        sheet.column_dimensions[letter].width = width


def _equipment(sheet, plant):
    weights = {item.tag: item.weight for item in read_plant(sample_path("cdu-site")).equipment}
    _title(sheet, "EQUIPMENT LIST", "N")
    sheet["B3"], sheet["C3"], sheet["L3"], sheet["M3"] = "Project:", "Crude distillation unit", "Rev:", "C"
    top = [
        "No.",
        "Area",
        "Item No.",
        "Service",
        "Type",
        "Material",
        "Shell",
        None,
        "Overall",
        None,
        None,
        "Weight",
        None,
    ]
    _put(sheet, 5, top, header=True)
    _put(sheet, 6, [None] * 6 + ["OD", "T/T", "Length", "Width", "Height", "Empty", "Operating"], header=True)
    _put(sheet, 7, [None] * 6 + ["mm", "mm", "m", "m", "m", "t", "t"], header=True)
    for cells in ("H5:I5", "J5:L5", "M5:N5", *(f"{letter}5:{letter}7" for letter in "BCDEFG")):
        sheet.merge_cells(cells)
    row, count = 8, 0
    for section, items in groupby(plant.equipment, lambda item: item.section):
        first = row
        for count, item in enumerate(items, count + 1):  # noqa: B020
            names = [count, section, item.tag, item.name, TYPES[item.kind], "CS"]
            _put(
                sheet,
                row,
                [
                    *names,
                    *_sizes(item, row),
                    *(kg / 1000 for kg in (weights[item.tag].empty, weights[item.tag].operating)),
                ],
            )
            row += 1
        if row - first > 1:
            sheet.merge_cells(f"C{first}:C{row - 1}")
        row += section == "Preheating"
    _put(sheet, row, [18, "Debutanisation", "E-18", "DELETED", TYPES["exchanger"], "CS", 600, 3000] + [None] * 5)
    for cell in sheet[row]:
        cell.font = Font("Calibri", strike=True, size=11)
    _put(sheet, row + 1, [None, "TOTAL"] + [None] * 9 + [f"=SUM({each}8:{each}{row - 1})" for each in "MN"])
    sheet.cell(row + 3, 2, "Notes:")
    sheet.cell(row + 4, 2, "1. E-18 is deleted in this revision.")
    sheet.cell(row + 5, 2, "2. Weights are illustrative.")
    _widths(sheet, 8, 24, 10, 29, 22, 9, 9, 10, 9, 9, 9, 9, 11)


def _sizes(item, row):
    if item.kind == "furnace":
        return ["-", "-", item.length, f"=J{row}", item.height]
    axis = item.height if item.kind in ("column", "vessel") else item.length
    tangents = {"T-07": f"{axis:g} m", "V-03": str(round(axis * 1000)), "E-01": "=2*3000"}
    return [round(item.width * 1000), tangents.get(item.tag, round(axis * 1000)), None, None, None]


def _lines(sheet, plant):
    _title(sheet, "LINE LIST", "J")
    header = ["Line No.", "From", "Outlet height\n(mm)", "To", "Inlet height\n(mm)", "Insulation"]
    costs = ["Pipe cost\n[rmu/m]", "Horizontal pumping\n[rmu/m]", "Vertical pumping\n[rmu/m]"]
    _put(sheet, 4, header + costs, header=True)
    sheet.row_dimensions[4].height = 32
    _put(sheet, 5, ["P-1000", "Battery limit", None, "E-01/N1", 974, "None", "TBD", "TBD", "TBD"])
    spellings = ("{}", "{}/N2", "{}", "{} (N4)", "{}", "{} N1", "{} ")
    for index, line in enumerate(plant.connections):
        row = 6 + index + (index > 11)
        source = spellings[index % 7].format(line.source.lower() if index % 9 == 4 else line.source)
        target = spellings[(index + 3) % 7].format(line.target.replace("-", " - ") if index % 8 == 5 else line.target)
        is_tenfold = line.vertical_pumping == 10 * line.horizontal_pumping
        ends = [source, round(line.from_height * 1000), target, round(line.to_height * 1000)]
        costs = [line.pipe, line.horizontal_pumping, f"=10*I{row}" if is_tenfold else line.vertical_pumping]
        _put(sheet, row, [f"P-{1001 + index}", *ends, "Hot", *costs])
    _put(sheet, row + 1, ["P-1030", "T-13 bottom", 0, "To storage", None, "Hot", "TBD", "TBD", "TBD"])
    _widths(sheet, 10, 14, 14, 14, 14, 11, 12, 20, 18)


def _settings(sheet, plant):
    _title(sheet, "BASIS OF LAYOUT", "D")
    _put(sheet, 4, ["Parameter", "Value", "Unit"], header=True)
    rows = [
        ["Plant name", plant.name, None],
        ["Floor height", plant.site.floor_height * 1000, "mm"],
        ["Number of floors", plant.site.floors, None],
        ["Allowed sides", "5 to 60 by 5", "m"],
        ["Rise above top floor", "No", None],
        ["Currency", plant.costs.currency, None],
        ["Floor cost", plant.costs.floor, "rmu"],
        ["Floor area cost", plant.costs.floor_area, "rmu/m²"],
        ["Land cost", plant.costs.land, "rmu/m²"],
        ["Equipment spacing", plant.spacing.equipment, "m"],
        ["Section spacing", plant.spacing.sections, "m"],
        ["Skip unknown lines", "Yes", None],
    ]
    for row, values in enumerate(rows, 5):
        _put(sheet, row, values)
        sheet.cell(row, 3).alignment = Alignment(horizontal="left")
    _widths(sheet, 22, 42, 10)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        untidy_workbook().save(draft := Path(scratch, "cdu-workbook.xlsx"))
        shutil.copy(saved_by_libreoffice([draft], Path(scratch, "saved"))[0], sample_path("cdu-workbook"))
