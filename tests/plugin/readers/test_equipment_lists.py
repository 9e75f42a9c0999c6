"""Equipment lists as they really are."""

import pytest

CLEAN = "Tag,Length (m),Width (m),Height (m)\nV-101,4,2,3\nE-101,5,1,1.5\n"
EXPECTED = {"V-101": (4, 2, 3), "E-101": (5, 1, 1.5)}


def sizes(understood):
    return {item.tag: (item.length, item.width, item.height) for item in understood.plant.equipment}


FORMS = {
    "contract keys": "tag,length,width,height\nV-101,4,2,3\nE-101,5,1,1.5",
    "semicolons": "Tag;Length, m;Width, m;Height, m\r\nV-101;4,0;2,0;3,0\r\nE-101;5,0;1,0;1,5\r\n",
    "tabs": "HEIGHT [MM]\tItem No.\tW [mm]\tL [mm]\n3000\tV-101\t2000\t4000\n1500\tE-101\t1000\t5000\n",
    "declared separator": "sep=|\nTag|length_m|width_m|height_m\nV-101|4|2|3\nE-101|5|1|1.5\n",
    "quoted and spaced": '"Tag", "L", "W", "H" \n"V-101", "4", "2", "3" \n" E-101 ", "5", "1", "1.5" \n',
    "title block": "ACME, Inc.\nEquipment,Doc 12,Rev,3\n\n" + CLEAN,
    "units row": "Tag,Length,Width,Height\n-,mm,cm,m\nV-101,4000,200,3\nE-101,5000,100,1.5\n",
    "units twice": "Tag,Length (m),Width (m),Height (m)\n,m,m,m\nV-101,4,2,3\nE-101,5,1,1.5\n",
    "group row": "Equipment No.,Dimensions (mm),,,Tube\n,Length,Width,Height,Length\n"
    "V-101,4000,2000,3000,\nE-101,5000,1000,1500,4500",
    "three rows": "Item,Size,,\nNo.,L,W,H\n,(mm),(mm),(mm)\nV-101,4000,2000,3000\nE-101,5000,1000,1500\n",
    "unit in a remark": "All dimensions in mm\n\nTag,L,W,H\nV-101,4000,2000,3000\nE-101,5000,1000,1500\n",
    "unit in a footnote": "Tag,L,W,H\nV-101,400,200,300\nE-101,500,100,150\nNote 1: sizes are in cm.\n",
    "unit column": "Tag,L,W,H,Unit\nV-101,4000,2000,3000,mm\nE-101,5,1,1.5,m\n",
    "units in cells": "Tag,Length,Width,Height\nV-101,4000 mm,2 m,300 cm\nE-101,5 m,1000mm,1.5 m\n",
    "one size cell": "Tag,L x W x H (mm)\nV-101,4000 x 2000 x 3000\nE-101,5×1×1.5 m\n",
    "free-form sizes": "Tag,Size (mm)\nV-101,4000 L x 2000 W x 3000 H\nE-101,5000x1000x1500\n",
    "a size that is a capacity": "Tag,Size,L,W,H\nV-101,2 x 20 m3,4,2,3\nE-101,90 m2,5,1,1.5\n",
    "footnote marks": "Tag,Length (m)¹,Width (m) Note 2,Height (m)*\nV-101,4,2,3\nE-101,5,1,1.5\n",
    "operating conditions": "Tag,L,W,H,Operating (°C),Test (barg)\nV-101,4,2,3,90,12\nE-101,5,1,1.5,40,9\n",
    "thousands commas": 'Tag,L (mm),W (mm),H (mm)\nV-101,"4,000","2,000","3,000"\nE-101,"5,000","1,000","1,500"\n',
    "thousands points": "Tag;L (mm);W (mm);H (mm)\nV-101;4.000;2.000;3.000\nE-101;5.000;1.000;1.500\n",
    "settled by another column": "Tag;L;W;H;Design barg\nV-101;4,000;2,000;3,000;3,5\nE-101;5,000;1,000;1,500;10\n",
    "notes and totals": "Tag,L,W,H\nVESSELS\nV-101,4,2,3\n,,,\nArea 200\nE-101,5,1,1.5\n"
    "Total,9,3,4.5\nNotes:\n1. See P-101.\n"
    "Prepared by:,AB,Checked by:,CD",
    "total in another column": "No.,Service,Tag,L,W,H\n1,,V-101,4,2,3\n2,Total condenser,E-101,5,1,1.5\n"
    ",Grand total,,9,3,4.5\n",
    "deleted row": CLEAN + "P-101,DELETED,,\n",
    "second header": "Tag,L (m),W (m),H (m)\nV-101,4,2,3\n\nExchangers\n"
    "Tag,H (mm),W (mm),L (mm)\nE-101,1500,1000,5000\n",
    "numbered columns": "Tag,L,W,H,Remarks\n1,2,3,4,5\nV-101,4,2,3,\nE-101,5,1,1.5,\n",
    "serial numbers": "Item No.,ID,Equipment,L,W,H\n1,1,V-101,4,2,3\n2,2,E-101,5,1,1.5\n",
    "ID as the tag": "ID,L,W,H\nV-101,4,2,3\nE-101,5,1,1.5\n",
    "two units side by side": "Tag,Length (m),Length (ft),W (m),H (m)\nV-101,4,13.1,2,3\nE-101,5,16.4,1,1.5\n",
    "TBD where it is not needed": "Tag,L,W,H,Dia,Weight (kg),Vendor\nV-101,4,2,3,TBD,HOLD,TBD\nE-101,5,1,1.5,-,900,\n",
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_an_ordinary_list_reads_as_a_clean_one(files, text):
    assert sizes(files.lists(text)) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Wärmetauscher 90 °C", "cp1252"), ("Chłodnica wstępna", "cp1250"), ("Блок дегазации", "cp1251"),
     ("Kühler", "cp850"), ("原油换热器和常压塔顶冷凝器", "gbk"), ("原油ポンプと熱交換器", "cp932"),
     ("Kühler", "utf-16"), ("Kühler", "utf-8-sig")],
)  # fmt: skip
def test_names_survive_their_encoding(files, name, encoding):
    text = f"Tag;Description;L;W;H\r\nV-101;{name};4;2;3\r\n"
    assert files.lists(text.encode(encoding)).plant.equipment[0].name == name


def test_the_user_can_say_what_the_list_does_not(files):
    text = "Pozíció;Hossz;Szél.;Mag.;Area\nV-ő;4.000;2.000;3.000;x\n".encode("cp852")
    toml = """[lists]\nlength_unit = "mm"\ndecimal = "comma"\nencoding = "cp852"
    [columns.equipment]\ntag = "pozíció"\nlength = "Hossz"\nwidth = "Szél."\nheight = "Mag."\nsection = "none"\n"""
    understood = files.lists(text, toml=toml)
    assert (sizes(understood), understood.plant.sections, understood.warnings) == ({"V-ő": (4, 2, 3)}, {}, [])


REFUSED = [
    (CLEAN.replace("5,1", "TBD,1"), 'equipment.csv, row 3, cell B3: "Length (m)" is "TBD", but it is needed.'),
    (CLEAN.replace(",1.5", ",HOLD 2"), 'row 3, cell D3: "Height (m)" is "HOLD 2"'),
    (CLEAN.replace("5,1", "5,"), 'row 3, cell C3: "Width (m)" is missing.'),
    (CLEAN.replace("E-101", ""), 'row 3, cell A3: "Tag" is missing.'),
    (CLEAN.replace("E-101", "v-101"), 'cell A3: "Tag" is "v-101", which is repeated'),
    (CLEAN.replace("Height", "Hieght"), 'has no column "Height" or "Diameter". Is "Hieght" meant to be "Height"?'),
    (CLEAN.replace("Length (m)", "Length (yd)"), 'cell B1: "Length (yd)" has the unit "yd", which is not known'),
    (CLEAN.replace("\nV", "\n,mm,m,m\nV"), 'has the unit "m or mm"'),
    (CLEAN.replace("1.5", "1,5"), "row 3: the row has 5 cells, but the header has 4."),
    (CLEAN.replace("Length (m)", "Length (mm)").replace("5,1", "5000,1"), "makes 4 mm. Is it meant in metres?"),
    (CLEAN.replace("V-101", '"V-101'), "row 2: is not valid CSV"),
    (
        "Tag,L,W (m),H (m)\nV-101,4000,2,3\nE-101,5000,1,1",
        'cell B1: "L" has no unit, and its values, up to 5000, look like mil',
    ),
    ("Tag,L (ft),W (ft),H\nV-101,12,6,9", '"H" has no unit, while other lengths in this list are in ft.'),
    ("Tag,L,W,H,Weight\nV-101,4,2,3,4.2", "look like tonnes"),
    ("Tag;L;W;H\nV-101;1,200;2;3", 'cell B2: "L" is "1,200", which is ambiguous: it could mean 1200 or 1.2'),
    ("Tag;L;W;H\nV-101;1,200;2.5;3,5", "ambiguous"),
    ("Tag,Length,Length,W,H\nV-101,4,5,2,3", 'has both "Length" (column B) and "Length" (column C)'),
    ("Tag,Area,L,W,H\nV-1,A,4,2,3\nV-2,A,4,2,3\nV-3,,4,2,3", 'cell B4: "Area" is missing, but other items have one.'),
    ("Tag,Dia (m),T/T (m)\nX-1,2,6", "nothing says whether the item stands or lies"),
    ("Tag,Type,Dia (m),T/T (m)\nX-1,Drum,2,TBD", 'cell D2: "T/T (m)" is "TBD"'),
    ("Tag,Qty,L,W,H\nP-1A/B,3,1,1,1", 'cell B2: "Qty" is 3, but "P-1A/B" names 2 items.'),
    ("Tag,Size\nP-1,2000 x 900 x 1100", "look like millimetres"),
    ("Tag,Size (m)\nP-1,2 x 1", "length, width, height"),
    ("Tag,L,W,H\n", "has no items under it"),
    ("a,b\n1,2\n", "has no equipment list"),
]


@pytest.mark.parametrize(("text", "expected"), REFUSED, ids=range(len(REFUSED)))
def test_what_is_unclear_is_refused_with_its_place(files, text, expected):
    (message,) = files.refusal(files.lists, text)
    assert expected in message


def test_a_row_with_just_a_tag_is_an_item_with_gaps_and_no_note(files):
    found = files.refusal(files.lists, CLEAN + "P-101 A/B\n")
    assert [each.split("cell ")[1][:2] for each in found] == ["B4", "C4", "D4"]


@pytest.mark.parametrize(
    ("cells", "kind", "expected"),
    [
        ("Distillation tower,,2000,,12000,", "column", (2, 2, 12)),
        ("Column,,2000,2050,12000,15000", "column", (2.05, 2.05, 15)),
        ("Tank,,8000,,,6000", "tank", (8, 8, 6)),
        ("Reflux drum,,2000,,6000,", "drum", (6, 2, 2)),
        ("Reflux drum,,2000,,6000,2600", "drum", (6, 2, 2.6)),
        ("Compressor suction drum,V,2000,,6000,", "vessel", (2, 2, 6)),
        ("Vessel (horizontal),,2000,,6000,", "drum", (6, 2, 2)),
        ("Vessel,,2000,,6000,2600", "drum", (6, 2, 2.6)),
        ("Vertical reboiler,,1000,,4000,", "exchanger", (1, 1, 4)),
        ("Pump-around cooler,,1000,,4000,", "exchanger", (4, 1, 1)),
        ("Gizmo,Horizontal,1000,,4000,", "other", (4, 1, 1)),
    ],
)
def test_round_items_stand_or_lie(files, cells, kind, expected):
    understood = files.lists(f"Tag,Type,Orientation,ID (mm),OD (mm),T/T (mm),Height (mm)\nX-1,{cells}\n")
    assert (understood.plant.equipment[0].kind, sizes(understood)["X-1"]) == (kind, expected)


@pytest.mark.parametrize("cell", ["Ø2000 x 6000", "2000 ID x 6000 T/T", "Dia. 2000 × L=6000", "2 m OD x 6 m"])
def test_a_round_item_in_one_cell(files, cell):
    understood = files.lists(f"Tag,Type,Dimensions (mm)\nV-1,Drum,{cell}\nP-1,Pump,2000 x 900 x 1100\n")
    assert sizes(understood) == {"V-1": (6, 2, 2), "P-1": (2, 0.9, 1.1)}


@pytest.mark.parametrize("unit", ["ft", "ft-in", "ft & in", "feet and inches", "ft'-in\""])
def test_a_bare_number_under_feet_and_inches_is_feet(files, unit):
    assert sizes(files.lists(f"Tag,Length ({unit}),W (m),H (m)\nV-1,10,1,1")) == {"V-1": (3.048, 1, 1)}


def test_feet_and_inches(files):
    text = 'Tag,Type,I.D. (in),Tan-Tan\nV-1,drum,48,12\'-6"\nV-2,drum,5\'-0","20\'-0"""\n'
    assert sizes(files.lists(text)) == {"V-1": (3.81, 1.2192, 1.2192), "V-2": (6.096, 1.524, 1.524)}


@pytest.mark.parametrize(
    ("cells", "tags"),
    [
        ("P-101A/B,2", "P-101A P-101B"), ("P-101 A/B/C,3 x 50%", "P-101A P-101B P-101C"),
        ("P-101A/B,", "P-101A P-101B"),
        ("P-101A-C,2+1", "P-101A P-101B P-101C"), ("P-101,2", "P-101A P-101B"),
        ("P-101A/P-101B,2", "P-101A P-101B"),
        ("P-101A/B,1", "P-101A/B"), ("P-101/2,", "P-101/2"),
    ],
)  # fmt: skip
def test_one_row_may_be_several_items(files, cells, tags):
    understood = files.lists(f"Tag,Qty,L,W,H\n{cells},2,1,1\n")
    assert list(sizes(understood)) == tags.split()


@pytest.mark.parametrize(
    ("header", "cells", "sections"),
    [
        ("Area", ["Feed", "FEED ", "Feed"], ["Feed"] * 3),
        ("Unit", ["100", '""""', "200"], ["100", "100", "200"]),
        ("Section", ["Feed", "", ""], ["Feed"] * 3),
        ("Area (m2)", ["120", "", "85"], [None] * 3),
        ("Unit", ["ea", "ea", "set"], [None] * 3),
    ],
)
def test_sections(files, header, cells, sections):
    text = f"Tag,{header},L,W,H\n" + "".join(f"V-{number},{cell},1,1,1\n" for number, cell in enumerate(cells))
    assert [item.section for item in files.lists(text).plant.equipment] == sections


def test_service_is_a_name_unless_it_holds_lengths(files):
    named = files.lists("Tag,Service,L,W,H\nE-1,Cooler,4,1,1").plant.equipment[0]
    spaced = files.lists("tag,name,service,length,width,height,floors\nE-1,Cooler,3.5,4,1,1,1-2").plant.equipment[0]
    assert (named.name, named.service) == ("Cooler", None)
    assert (spaced.name, spaced.service, spaced.floors) == ("Cooler", 3.5, (1, 2))


def test_the_account_names_columns_units_and_what_was_left_out(files):
    understood = files.lists("Tag,L,W (m),H (m),Vendor,Type,Operating wieght (t)\nV-101,4,2,3,X,Gizmo,3\nTotal,4\n")
    notes = "\n".join(understood.notes)
    for expected in ("1 item, 0 connections.", 'B "L" is length', '"L" states no unit, and is read in m', '"Vendor"'):
        assert expected in notes
    assert "rows left out as totals: 3." in notes
    assert 'Did you mean "Operating weight"?' in understood.warnings[0]
    assert '"Gizmo", which is no known kind' in understood.warnings[1]
