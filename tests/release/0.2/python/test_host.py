"""A program written against the Python package of callout 0.2. It uses every public name, keyword
and attribute of that release. Never edit it to make it pass: mend the package.

Python draws the newest preset, so nothing here depends on a default look.
"""

import dataclasses
import inspect
import json
import math
import operator
import pickle
import re
import struct
import subprocess
import sys
from pathlib import Path

import numpy
import pytest

import callout
import callout.pytest_plugin

HERE = Path(__file__).parent
INPUTS, FIRST = HERE.parent / "inputs", HERE.parents[1] / "0.1"
# Cylinders of 16 by 40, with the wall #38, the underside #43 and the top #48.
GAUGE, PIN = INPUTS / "plain/gauge.stp", INPUTS / "plain/pin.stp"
STAND, FONTS = INPUTS / "split/stand.stp", INPUTS / "fonts"
HOUSING = FIRST / "inputs/housing-pmi.stp"
# A sheet of 100 by 50 mm: the note #19 at 50, 35, and a red dashed line #39 along y = 10.
NOTE = (FIRST / "c/note.stp").read_bytes()
INTERFACE = json.loads((HERE / "interface.json").read_text())

WHITE, BLACK, RED = (255, 255, 255, 255), (0, 0, 0, 255), (255, 0, 0, 255)
SHEET = {"size": (800, 400), "backend": "cpu"}
FROM_ABOVE = {"look": "top", "annotations": False, "part": "shaded", "size": (40, 40)}

pytestmark = pytest.mark.filterwarnings("error::callout.LossWarning")


@pytest.fixture(scope="module")
def note():
    return callout.open(NOTE, system_fonts=False)


@pytest.fixture(scope="module")
def pin():
    return callout.open(PIN, system_fonts=False)


def colour_at(image, *point):
    x, y = image.project(point)
    return tuple(image.pixels[int(y), int(x), channel] for channel in range(4))


def codes(subject):
    return [it.code for it in subject.diagnostics if it.severity != "note"]


def volume(body):
    a, b, c = numpy.asarray(body.positions)[numpy.asarray(body.triangles)].swapaxes(0, 1)
    return (a * numpy.cross(b, c)).sum() / 6


def has(record, **fields):
    assert {name: getattr(record, name) for name in fields} == fields


def named(name):
    return operator.attrgetter(name)(callout)


def test_names_stay_exported():
    assert set(INTERFACE["names"]) <= set(callout.__all__) & set(dir(callout))
    assert re.match(r"\d+\.\d+\.\d+", callout.__version__)
    assert (Path(callout.__file__).parent / "py.typed").is_file()


@pytest.mark.parametrize("name", INTERFACE["parameters"])
def test_parameters_keep_their_names_order_and_defaults(name):
    then = INTERFACE["parameters"][name]
    now = inspect.signature(named(name)).parameters
    spelt = [
        it.name if it.default is it.empty else f"{it.name}={it.default!r}" for it in now.values()
    ]
    assert spelt[: len(then["positional"])] == then["positional"]
    assert set(then["keywords"]) <= set(spelt)
    # What has been added needs a default.
    names = [it.partition("=")[0] for it in then["positional"]]
    inspect.signature(named(name)).bind(*names)
    inspect.signature(named(name)).bind(**dict.fromkeys(names))


@pytest.mark.parametrize("name", INTERFACE["records"])
def test_records_stay_frozen_values(name):
    kind, fields = named(name), INTERFACE["records"][name]
    values = range(len(fields))
    record = kind(*values)
    assert kind.__match_args__[: len(fields)] == tuple(fields)
    assert dataclasses.asdict(record).items() >= dict(zip(fields, values, strict=True)).items()
    assert {record} == {pickle.loads(pickle.dumps(record))}
    assert dataclasses.replace(record, **{fields[0]: "other"}) != record
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(record, fields[0], None)


@pytest.mark.parametrize("name", INTERFACE["options"])
def test_typed_options_keep_their_keys(name):
    assert named(name).__optional_keys__ >= set(INTERFACE["options"][name])
    assert named(name)() == {} and not named(name).__required_keys__


def test_errors_keep_their_families():
    for kind, also in [
        (callout.ArgumentError, ValueError),
        (callout.NotStepError, ValueError),
        (callout.FileError, OSError),
        (callout.MissingFileError, FileNotFoundError),
        (callout.MissingFileError, callout.FileError),
        (callout.LimitError, Exception),
        (callout.GpuError, Exception),
    ]:
        assert issubclass(kind, callout.Error) and issubclass(kind, also)
    assert issubclass(callout.LossWarning, UserWarning)


@pytest.mark.parametrize("form", [bytes, bytearray, memoryview, str, Path])
def test_opens_paths_and_bytes(form):
    document = callout.open(source=form(PIN if form in (str, Path) else PIN.read_bytes()))
    assert isinstance(document, callout.Document)
    has(document, writer="callout tests", layers=("finish", "solid"))
    has(document.products[0], id=5, product_id="CO-5001", name="pin", file=None, id_in_file=None)


def test_lists_views_and_annotations():
    document = callout.open(HOUSING)
    names = ["1 Overview", "2 Front", "3 Top", "from -Y", "from +Z", "model", "semantic from +Z"]
    assert [view.name for view in document.views[:7]] == names
    view = document.views[2]
    assert [document.view(it) for it in (3, "3", "3 Top", view)] == [view] * 4
    assert document.view(None) == document.default_view == document.views[0]
    has(view, index=3, id=677, kind="saved-view", annotations=(570, 582, 592, 607, 618, 625))
    assert view.bounds_mm == pytest.approx((-61.81, -76.91, 110.0, 44.86), abs=0.01)
    has(document.views[8], id=None, kind="semantic", characteristics=(406, 469, 483))

    bore = next(it for it in document.annotations if it.id == 442)
    has(bore, type="draughting_callout", name="⌀32 H7", meaning="⌀32 H7 (+0.025/0)")
    target = next(it for it in bore.targets if it.id == 444)
    has(target, type="dimensional_size", name="diameter", product=5, geometry=(333,))
    holes = next(it for it in document.characteristics if it.id == 609)
    has(holes, number=10, kind="dimension", type="diameter", text="4X ⌀9 H12 (+0.15/0)", count=4)
    has(holes, unit="mm", nominal=9, lower=9, upper=9.15, modelled=9, view=3, annotations=(607,))
    position = next(it for it in document.characteristics if it.id == 562)
    has(position, datums=("A", "B", "C"), geometry=(353, 363, 373, 383), nominal=None)

    pair = callout.open(FIRST / "inputs/handed-pair.stp")
    (link,) = pair.product_relationships
    has(link, id=20, relation_type="mirrored part", relating=10, related=15)
    assert link.description == "The right-hand window is derived from the left-hand one."


def test_gives_occurrences_sources_and_broken_rules(note):
    hole, line, _ = note.annotations
    has(hole, id=19, texts=("DRILL 36",), layers=())
    has(hole.occurrences[0], id=17, type="annotation_text_occurrence", name="")
    has(hole.occurrences[0], status="drawn", reason=None, texts=("DRILL 36",), associated=())
    has(line.occurrences[0], curve_type=None, curve_length_mm=80)
    assert line.layers == ("hidden",)
    text = "#19=LEADER_DIRECTED_CALLOUT('hole',(#17,#25,#34));"
    assert note.source(id=19) == callout.Source("leader_directed_callout", "hole", 25, text)
    assert note.source(999) is None and note.check() == ()
    (broken,) = callout.open(NOTE.replace(b"filled arrow", b"harpoon")).check()
    has(broken, severity="error", code="terminator-name", id=29, line=35)
    assert str(broken) == f"line 35: error[terminator-name]: #29 {broken.message}"


def test_opens_other_files_only_on_request():
    assert codes(callout.open(STAND))[:2] == ["missing-file"] * 2
    assert codes(callout.open(INPUTS / "scanned/site.sfc")) == ["missing-file"] * 2
    site = callout.open(INPUTS / "scanned/site.sfc", external_files=True)
    assert colour_at(site.render(size=(260, 150)), 190, 130)[0] < 200

    stand = callout.open(STAND, external_files=True)
    annotation = stand.annotations[2]
    own = [stand.views[2], annotation, annotation.occurrences[0], annotation.targets[0]]
    own += [stand.characteristics[3], stand.products[4]]
    assert {it.file for it in own} == {"post.stp"}
    assert [it.id_in_file for it in own] == [112, 80, 79, 62, 65, 5]

    def fetch(name):
        return (STAND.parent / name).read_bytes() if name == "post.stp" else None

    half = callout.open(STAND.read_bytes(), resolver=fetch)
    with pytest.warns(callout.LossWarning, match="base.stp"):
        assert [body.path for body in half.bodies()] == [("stand", "post")] * 2


@pytest.mark.parametrize(
    "options",
    [
        {"font_dirs": [FONTS]},
        {"font_dirs": (str(FONTS),)},
        {"font_dirs": FONTS},
        {"font_dirs": str(FONTS)},
        {"fonts": {"Blocks": FONTS / "blocks.ttf"}},
        {"fonts": {"Blocks": str(FONTS / "blocks.ttf")}},
    ],
)
def test_takes_fonts(options):
    # The font's A is a solid square, in a cell twice as wide.
    draughter = callout.Draughter(system_fonts=False, **options)
    x0, _, x1, _ = draughter.measure(text="AA", style=callout.TextStyle(5, font="Blocks"))
    assert (x0, x1) == pytest.approx((0, 20)) and draughter.diagnostics == ()
    sheet = NOTE.replace(b"'ISO 3098'", b"'Blocks'").replace(b"DRILL 36", b"A")
    assert colour_at(callout.open(sheet, **options).render(**SHEET), 51.2, 36.2) == BLACK


def test_takes_symbols_encodings_and_limits(tmp_path):
    (tmp_path / "library.stp").write_bytes(
        NOTE.replace(b"#50=", b"#60=SYMBOL_REPRESENTATION('flag',(#39),#3);#50=")
    )
    flagged = NOTE.replace(
        b"PRE_DEFINED_TERMINATOR_SYMBOL('filled arrow');",
        b"EXTERNALLY_DEFINED_SYMBOL(IDENTIFIER('flag'),#60);#60=EXTERNAL_SOURCE(IDENTIFIER(''));",
    )
    assert "missing-symbol" in codes(callout.open(flagged, symbols=[]))
    for form in ([tmp_path], str(tmp_path), tmp_path, iter([str(tmp_path)])):
        assert "missing-symbol" not in codes(callout.open(flagged, symbols=form))

    for encoding, word in [("windows-1251", "Жук"), ("latin1", "Æóê")]:
        document = callout.open(NOTE.replace(b"DRILL 36", b"\xc6\xf3\xea"), encoding=encoding)
        assert document.annotations[0].texts == (word,)

    for limit in (100, 1e2, "100", numpy.int64(100)):
        document = callout.open(NOTE, limits={"pixels": limit, "hatch_lines": 9, "list-depth": 9})
        assert document.render(size=(10, 10), backend="cpu").size == (10, 10)
        with pytest.raises(callout.LimitError):
            document.render(size=(11, 10), backend="cpu")


@pytest.mark.parametrize(
    ("options", "size"),
    [
        ({}, (1920, 960)),
        ({"size": (80, 60)}, (80, 60)),
        ({"size": [80, 60]}, (80, 60)),
        ({"size": ("80", "60")}, (80, 60)),
        ({"size": numpy.array([80, 60])}, (80, 60)),
        ({"dpi": 25.4}, (100, 50)),
        ({"dpi": 127}, (500, 250)),
        ({"dpi": "25.4", "size": None}, (100, 50)),
        ({"dpi": numpy.float64(25.4), "region": (-10, 0, 10, 30.0)}, (20, 30)),
        ({"dpi": 25.4, "region": [10, 30, -10, 0]}, (20, 30)),
        ({"dpi": 25.4, "region": "-10,0,10,30"}, (20, 30)),
        ({"dpi": 25.4, "region": numpy.array([-10, 0, 10, 30])}, (20, 30)),
    ],
)
def test_frames_pictures(note, options, size):
    assert note.render(**options).size == note.scene().render(**options).size == size


@pytest.mark.parametrize(
    ("options", "paper", "line"),
    [
        ({"background": None}, WHITE, RED),
        ({"background": "white"}, WHITE, RED),
        ({"background": "black"}, BLACK, RED),
        ({"background": "transparent"}, (0, 0, 0, 0), RED),
        ({"background": "#ffffee"}, (255, 255, 238, 255), RED),
        ({"background": (255, 255, 238)}, (255, 255, 238, 255), RED),
        ({"background": [255, 255, 238]}, (255, 255, 238, 255), RED),
        ({"background": "#f00000", "true_colour": True}, (240, 0, 0, 255), RED),
        ({"monochrome": True, "true_colour": False}, WHITE, BLACK),
        ({"hide_layers": ["hidden"]}, WHITE, WHITE),
        ({"hide_layers": {"hidden"}}, WHITE, WHITE),
        ({"hide_layers": "hidden"}, WHITE, WHITE),
        ({"highlight": [39]}, WHITE, (240, 112, 0, 255)),
        ({"highlight": {39: "#0000ff"}}, WHITE, (0, 0, 255, 255)),
        ({"highlight": {39: (0, 0, 255)}}, WHITE, (0, 0, 255, 255)),
    ],
)
def test_paints_pictures(note, options, paper, line):
    for image in (note.render(**SHEET, **options), note.scene().render(**SHEET, **options)):
        assert (colour_at(image, 90, 45), colour_at(image, 11, 10)) == (paper, line)


@pytest.mark.parametrize("unset", [None, False])
def test_takes_none_and_false_for_an_option_that_is_not_set(note, unset):
    def every(name):
        keys = set(INTERFACE["options"][name])
        on_by_default = {"system_fonts", "annotations", "part"} if unset is False else set()
        return dict.fromkeys(keys - on_by_default, unset)

    document = callout.open(NOTE, **every("OpenOptions"))
    assert document.to_svg(**every("RenderOptions")) == note.to_svg()


def test_thins_lines_and_keeps_one_layer(note):
    def red(**options):
        return (numpy.asarray(note.render(**SHEET, **options))[310:330, :, 1] < 128).sum()

    assert 0 < red(thin_lines=True) < 0.7 * red()
    image = note.render(only_layers=(name for name in ["hidden"]), **SHEET)
    assert (colour_at(image, 11, 10), colour_at(image, 35, 35)) == (RED, WHITE)
    with pytest.warns(callout.LossWarning, match="no layer"):
        assert codes(note.render(hide_layers=["absent"], **SHEET)) == ["layer"]


def test_images_give_pixels_picks_and_changes(note, pin):
    image = note.render(**SHEET)
    assert isinstance(image, callout.Image) and image.diagnostics == ()
    assert image.dpi == pytest.approx(8 * 25.4)
    assert image.project(point=(50, 35)) == image.project([50, 35, 0]) == pytest.approx((400, 120))
    array = numpy.asarray(image)
    assert (array.shape, array.dtype, image.pixels.shape) == ((400, 800, 4), "u1", (400, 800, 4))
    assert tuple(array[320, 88]) == RED and not array.flags.writeable

    picked = image.pick(280, 121)
    has(picked, annotation=19, id=25, face=None, body=None, normal=None, radius=None)
    assert picked.point == pytest.approx((35, 35, 0))
    assert note.scene().items[picked.key].id == 25
    assert image.pick(x=280, y=110) is None and image.pick(280, 110, radius=12).id == 25
    wall = pin.render("model", **FROM_ABOVE | {"look": "front"}).pick(20, 20, radius=1)
    has(wall, annotation=None, face=38, body=0, radius=8)
    assert wall.normal == pytest.approx((0, -1, 0), abs=0.1)

    edited = callout.open(NOTE.replace(b"DRILL 36", b"DRILL 31")).render(**SHEET)
    ((x0, y0, x1, y1),) = edited.changes_from(before=image)
    assert 400 < x0 < x1 < 540 and 80 < y0 < y1 < 140 and image.changes_from(image) == []


def test_chooses_what_a_scene_holds(pin):
    def items(view="model", **options):
        return pin.scene(view, **options).items

    def ids(**options):
        return {it.annotation for it in items(**options)} - {None}

    assert ids() == ids(annotations=True, show_hidden=False) == {100, 110, 120, 130}
    assert ids(annotations=False) == set() and 140 in ids(show_hidden=True)
    assert {it.role for it in items(part=False)} == {"annotation"}
    assert items(part=True) == items(part=None) == items()
    assert [len(pin.scene("model", part=it).bodies) for it in ("wire", "shaded")] == [0, 1]
    assert "hatch" in {it.role for it in items(part="hidden-line", section=(0, 0, 9, 0, 0, 1))}
    assert ("4",) in {it.texts for it in items("from +Z", balloons=True)} - {
        it.texts for it in items("from +Z")
    }
    deburr = next(it for it in items() if it.id == 100)
    has(deburr, role="annotation", texts=("DEBURR",), layers=("finish",), colour="#000000")
    assert deburr.min_mm[2] == deburr.max_mm[2] == 40 and items()[deburr.key] == deburr

    def picture(**options):
        return pin.render(view="model", size=(300, 300), look="iso", backend="cpu", **options)

    assert picture(part="dashed").changes_from(picture(part="hidden-line"))
    assert picture(literal_text=True).changes_from(picture(literal_text=False))
    assert picture(balloons=True).changes_from(picture())
    red, green, *_ = colour_at(pin.render(4, highlight={48: "#ff0000"}, **FROM_ABOVE), 0, 0, 40)
    assert red > green + 100


@pytest.mark.parametrize(
    ("looks", "face"),
    [
        (["top", "TOP", "0,0,1", (0, 0, 1), [0.0, 0.0, 2.5], numpy.array([0, 0, 1])], 48),
        (["bottom", "0, 0, -1", (0, 0, -1)], 43),
        (["front", "back", "left", "right", "iso", (-1, 1, 0)], 38),
    ],
)
def test_looks_from_any_side(pin, looks, face):
    for look in looks:
        assert pin.render("model", **FROM_ABOVE | {"look": look}).pick(20, 20).face == face


def test_writes_every_format(note, pin, tmp_path):
    starts = {"png": b"\x89PNG", "jpg": b"\xff\xd8", "jpeg": b"\xff\xd8", "webp": b"RIFF"}
    starts |= {"tif": b"II*", "tiff": b"II*", "PNG": b"\x89PNG"}
    image, scene = note.render(size=(80, 40)), note.scene()
    assert image.encode() == image.encode(format="png") == image._repr_png_()
    for extension, start in starts.items():
        image.save(path=tmp_path / f"image.{extension}")
        assert (tmp_path / f"image.{extension}").read_bytes() == image.encode(extension)
        assert image.encode(extension).startswith(start)
    for extension, start in (starts | {"svg": b"<?xml", "pdf": b"%PDF"}).items():
        note.save(tmp_path / f"a.{extension}", "Front", size=(80, 40))
        scene.save(str(tmp_path / f"b.{extension}"), highlight=[39], size=(80, 40))
        assert all((tmp_path / f"{it}.{extension}").read_bytes().startswith(start) for it in "ab")
    for shown in (note, scene, callout.diff(NOTE, NOTE)):
        assert shown._repr_png_().startswith(b"\x89PNG")

    assert 'width="100mm"' in note.to_svg() and ">DRILL 36<" in scene.to_svg()
    assert "#ff0000" in note.to_svg(view=1) and "#ff0000" not in note.to_svg(monochrome=True)
    assert "#0000ff" in scene.to_svg(highlight={19: "#0000ff"})
    assert scene.to_pdf(highlight=[19]) != scene.to_pdf() != scene.to_pdf(background="black")
    for page, width in [("A3", 420), ("a4", 297), ("letter", 279.4), ("200x300", 200)]:
        assert f'width="{width}mm"' in note.to_svg(page=page)
    note.save(tmp_path / "page.svg", view=None, page="A4")
    assert (tmp_path / "page.svg").read_text(encoding="utf-8") == note.to_svg(page="A4")
    single = [(it, 1) for it in (None, 2, "cut", pin.views[0])]
    for views, pages in [*single, ([1, "model"], 2), (pin.views[:3], 3), (iter([1, 2]), 2)]:
        assert b"/Count %d" % pages in pin.to_pdf(views=views, page="A4", part="dashed")


def test_gives_triangles(note, pin):
    (body,) = pin.bodies(tolerance=0.01, show_hidden=True)
    has(body, path=("pin",), product=5)
    assert volume(body) == pytest.approx(math.pi * 8 * 8 * 40, rel=0.002)
    arrays = [body.positions, body.normals, body.triangles]
    assert [(it.format, it.shape[1]) for it in arrays] == [("d", 3), ("f", 3), ("I", 3)]
    assert [face.id for face in body.faces] == [38, 43, 48]
    has(body.faces[2], colour="#ccd0d6", stop=len(body.triangles))
    assert body.normals.tolist()[body.triangles[body.faces[2].start, 0]] == [0, 0, 1]
    assert len(pin.to_stl(tolerance=0.01, show_hidden=True)) == 84 + 50 * len(body.triangles)
    for section in ((0, 0, 10, 0, 0, 1), [0, 0, 10.0, 0, 0, 3], "0,0,10,0,0,1"):
        (stump,) = pin.bodies(section=section)
        assert volume(stump) == pytest.approx(volume(body) / 4, rel=0.02)
        assert len(pin.to_stl(section=section)) == 84 + 50 * len(stump.triangles)
    _, *posts = callout.open(STAND, external_files=True).bodies()
    assert sorted(it.placement[0][3] for it in posts) == [-24, 24]
    assert posts[0].placement[3] == (0, 0, 0, 1)

    def nodes(**options):
        data = pin.to_glb(**options)
        assert data.startswith(b"glTF")
        return len(json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])["nodes"])

    assert nodes(annotations=False) < nodes(tolerance=1) < nodes(show_hidden=True)
    assert pin.to_glb(section=(0, 0, 10, 0, 0, 1)) != pin.to_glb()

    def extent(*arguments, **options):
        (mesh,) = note.scene().meshes(*arguments, only_layers=["hidden"], **options)
        has(mesh, id=39, annotation=39, colour="#ff0000")
        assert (mesh.positions.format, mesh.triangles.format) == ("f", "I")
        corners = numpy.asarray(mesh.positions)[numpy.asarray(mesh.triangles)] + mesh.origin
        assert corners[..., 0].min() == pytest.approx(10, abs=0.3)
        return numpy.ptp(corners, axis=(0, 1))[1:].round(1).tolist()

    assert extent() == extent(20) == extent(pixels_per_mm=20, facing="top") == [0.5, 0]
    assert extent(facing="front") == extent(facing=(0, -1, 0)) == [0, 0.5]


def test_compares_revisions():
    old = GAUGE.read_bytes()
    new = old.replace(b",0.,40.)", b",0.,42.)").replace(b"MEASURE(0.02)", b"MEASURE(0.03)")
    found = callout.diff(old=GAUGE, new=callout.open(new))
    assert isinstance(found, callout.Diff) and found and not callout.diff(str(GAUGE), old)
    part, flatness = found.changes
    has(flatness, subject="characteristic", views=(2,), faces=())
    has(flatness.old, id=130, type="flatness", name="", text="⏥ | 0.02", views=(2,), file=None)
    has(flatness.edits[0], kind="reworded", old="⏥ | 0.02", new=flatness.new.text, offset_mm=None)
    assert flatness.edits[0].description in flatness.description == str(flatness)
    top = part.faces[0]
    has(top, kind="moved", offset_mm=(0, 0, 2))
    has(top.new, id=48, surface="plane", component="gauge", colour="#ccd0d6", centre_mm=(0, 0, 42))
    assert top.old.centre_mm == (0, 0, 40) and part.edits[0].offset_mm == (0, 0, 2)
    assert [it.subject for it in callout.diff(old, new, part=False).changes] == ["characteristic"]
    assert found.overlay(view="model", part=False).bodies == ()

    found = callout.diff(NOTE, NOTE.replace(b"DRILL 36", b"DRILL 38"))
    has(found, unchanged=2, old_diagnostics=(), new_diagnostics=())
    assert {("DRILL 36",), ("DRILL 38",)} <= {it.texts for it in found.overlay().items}


def test_writes_inspection_reports_and_reads_its_own(tmp_path):
    def numbers(inspection):
        return [
            it.number for own in (457, 514) for it in inspection.characteristics if it.id == own
        ]

    housing, reports = callout.open(HOUSING), HERE.parent / "reports"
    fresh = housing.inspect()
    assert isinstance(fresh, callout.Inspection) and numbers(fresh) == [2, 5]
    has(fresh.diagnostics[0], code="out-of-tolerance", id=457)
    for against in (reports / "housing-pmi.xlsx", str(reports / "housing-pmi.csv")):
        assert numbers(housing.inspect(against=against)) == [1, 14]

    old = callout.open(GAUGE)
    for extension, start in [("pdf", b"%PDF"), ("xlsx", b"PK"), ("csv", b"\xef\xbb\xbfnumber,")]:
        old.inspect().save(path=tmp_path / f"a.{extension}")
        assert (tmp_path / f"a.{extension}").read_bytes() == old.inspect().encode(format=extension)
        assert old.inspect().encode(extension).startswith(start)
    new = callout.open(GAUGE.read_bytes().replace(b"MEASURE(0.02)", b"MEASURE(0.03)"))
    for against in (old, GAUGE, tmp_path / "a.xlsx", tmp_path / "a.csv"):
        assert new.inspect(against=against).changes == {3: "changed: was ⏥ | 0.02"}
    with pytest.raises(callout.ArgumentError):
        new.inspect(against=tmp_path / "a.csv").save(tmp_path / "a.csv")


def test_makes_and_edits_annotations():
    square = callout.Path(points=[(0, 0), (20, 0)]).cubic_to((20, 5), (20, 15), (20, 20))
    square.line_to([0, 20, 0]).close().move_to(numpy.array([14, 10])).arc((10, 10), 4).close()
    block = callout.Item(7, layers=["a", "b"]).plane((20, 0, 0), (1, 0, 0), (0, 1, 0))
    block.colour((0, 0, 255)).fill(square).mask([(0, 0), (4, 0), (4, 4), (0, 4)])
    scene = callout.Scene()
    key = scene.add(item=block)
    has(scene.items[0], key=key, id=7, annotation=7, layers=("a", "b"), colour="#0000ff")
    has(scene.items[0], min_mm=(20, 0, 0), max_mm=(40, 20, 0))
    x0, y0, x1, y1 = scene.bounds_mm
    assert 18 < x0 < 20 and -2 < y0 < 0 and 40 < x1 < 42 and 20 < y1 < 22
    image = scene.render(size=(200, 200))
    seen = [colour_at(image, *at) for at in ((38, 2), (30, 10), (22, 2))]
    assert seen == [(0, 0, 255, 255), WHITE, WHITE]

    note = callout.Item(id=numpy.int64(8), layers="review").colour("#ff0000")
    note.stroke(1, [(4, 4)]).curve([(0, 0), (20, 0)]).stroke(numpy.float32(1))
    note.leader([(0, 10), (20, 10)]).leader(callout.Path([(0, 20), (20, 20)]), "filled box", 6)
    note.terminator("filled dot", (30, 0), (1, 0), 4).marker("plus", (30, 10), 6)
    note.hatch([(40, 0), (50, 0), (50, 20), (40, 20)], 0, 5).text("AB", (0, 30))
    scene.replace(key, note)
    has(scene.items[0], key=key, id=8, layers=("review",), texts=("AB",))
    image = scene.render(size=(600, 400))
    inked = [(2, 0), (10, 10), (22, 22), (31, 1), (32.5, 10), (45, 10)]
    assert [colour_at(image, *at) for at in inked] == [RED] * 6
    assert [colour_at(image, *at) for at in ((6, 0), (32, 12), (45, 12.5))] == [WHITE] * 3
    scene.remove(key=key)
    assert scene.items == scene.bodies == scene.diagnostics == ()


def test_letters_text():
    draughter = callout.Draughter(system_fonts=False)

    def room(**style):
        return draughter.measure("ABC", callout.TextStyle(height=5, **style))

    _, _, width, height = room()
    assert height == pytest.approx(5) and draughter.measure("ABC")[3] == pytest.approx(3.5)
    starts = [room(align=it)[0] for it in ("start", "centre", "end")]
    assert starts == pytest.approx([0, -width / 2, -width])
    assert room(path="left")[0] < -5 and room(path="up")[3] > 9 and room(path="down")[1] < -9
    assert room(path="right", width_factor=2)[2] == pytest.approx(2 * width)
    assert room(angle=math.pi / 2)[3] == pytest.approx(width)

    scene = callout.Scene(draughter=draughter)
    for slant in (0, math.pi / 4):
        scene.add(callout.Item().text("I", (0, 0), callout.TextStyle(5, slant=slant)))
    upright, slanted = scene.items
    assert slanted.max_mm[0] - upright.max_mm[0] == pytest.approx(5, abs=0.5)
    with pytest.warns(callout.LossWarning, match="missing-glyph"):
        scene.add(callout.Item().text("図", (0, 0), callout.TextStyle(4)))
    assert scene.draughter is draughter and codes(draughter) == ["missing-glyph"]
    assert isinstance(callout.Scene().draughter, callout.Draughter)


@pytest.mark.parametrize(
    "options",
    [
        {"size": (0, 10)},
        {"size": 800},
        {"size": (1, 2, 3)},
        {"size": (80, 60), "dpi": 96},
        {"dpi": 0},
        {"dpi": math.nan},
        {"region": (0, 0, 0, 10)},
        {"region": (0, 0, 10)},
        {"background": "mauve-ish"},
        {"background": (256, 0, 0)},
        {"monochrome": True, "true_colour": True},
        {"hide_layers": 3},
        {"part": "glossy"},
        {"part": False, "annotations": False},
        {"look": "sideways"},
        {"look": (0, 0, 0)},
        {"section": (0, 0, 0)},
        {"section": (0, 0, 0, 0, 0, 0)},
        {"view": 99},
        {"view": "absent"},
        {"backend": "abacus"},
        {"highlight": {19: "mauve-ish"}},
    ],
    ids=str,
)
def test_refuses_bad_options_of_a_picture(note, options):
    with pytest.raises(callout.ArgumentError):
        note.render(**options)


def test_refuses_other_mistakes(note, tmp_path):
    image, add, item = note.render(size=(8, 4)), callout.Scene().add, callout.Item
    (tmp_path / "step.png").write_bytes(NOTE)
    mistakes = {
        callout.MissingFileError: [
            lambda: callout.open(tmp_path / "absent.stp"),
            lambda: callout.diff(NOTE, tmp_path / "absent.stp"),
        ],
        callout.FileError: [lambda: image.save(tmp_path / "step.png/below.png")],
        callout.NotStepError: [lambda: callout.open(b"%PDF-1.7")],
        TypeError: [
            lambda: callout.open(NOTE, size=(8, 4)),
            lambda: note.render(colour="red"),
            lambda: note.scene(size=(8, 4)),
            lambda: note.scene().render(look="top"),
            lambda: callout.Draughter(encoding="utf-8"),
        ],
        callout.ArgumentError: [
            lambda: callout.open(NOTE, encoding="klingon"),
            lambda: callout.open(NOTE, limits={"speed": 1}),
            lambda: callout.open(NOTE, limits={"pixels": -1}),
            lambda: callout.open(NOTE, fonts=["Blocks"]),
            lambda: callout.open(NOTE, fonts={"Blocks": tmp_path / "absent.ttf"}),
            lambda: callout.open(NOTE, font_dirs=[tmp_path / "absent"]),
            lambda: callout.open(NOTE, symbols=[tmp_path / "absent"]),
            lambda: note.to_svg(page="A9"),
            lambda: note.save(tmp_path / "a.png", page="A4"),
            lambda: note.save(tmp_path / "a.unknown"),
            lambda: note.bodies(tolerance=0),
            lambda: note.inspect().encode("unknown"),
            lambda: note.inspect(against=tmp_path / "absent.csv"),
            lambda: image.encode("unknown"),
            lambda: image.save(tmp_path / "step.png"),
            lambda: note.render(size=(8, 4), background="transparent").encode("jpeg"),
            lambda: callout.Scene().remove(3),
            lambda: callout.Scene().replace(3, item().marker("plus", (0, 0))),
            lambda: callout.Path([(1,)]),
            lambda: add(item().marker("star", (0, 0))),
            lambda: add(item().marker("plus", (math.nan, 0))),
            lambda: add(item().text("A", (0, 0), callout.TextStyle(align="middle"))),
        ],
    }
    for kind, calls in mistakes.items():
        for call in calls:
            with pytest.raises(kind):
                call()
    with pytest.warns(callout.LossWarning, match="missing-file"):
        callout.open(STAND).render(size=(8, 4))


def test_runs_as_the_command():
    def run(*words):
        command = [sys.executable, "-m", "callout", *words]
        return subprocess.run(command, capture_output=True, check=False)

    assert json.loads(run("info", PIN, "--json").stdout)["views"][0]["name"] == "cut"
    statuses = [run("diff", PIN, other).returncode for other in (PIN, GAUGE, "absent.stp")]
    assert statuses == [0, 1, 2]
