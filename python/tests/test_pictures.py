import math

import numpy
import pytest

import callout


def test_an_image_is_an_array_of_rows(note):
    image = callout.open(note).render(size=(800, 400), background=(0, 0, 64))
    pixels = numpy.asarray(image)
    assert (pixels.shape, pixels.dtype) == ((400, 800, 4), numpy.uint8)
    assert image.project((11, 10)) == (88, 320)
    assert pixels[320, 88].tolist() == [255, 0, 0, 255]
    assert pixels[5, 5].tolist() == [0, 0, 64, 255]
    assert (image.pixels[320, 88, 0], image.dpi) == (255, pytest.approx(203.2))


def test_options_are_those_of_the_command_line(note, housing):
    sheet = callout.open(note)
    assert sheet.render(dpi=25.4, region=(0, 0, 30, 20)).size == (30, 20)
    whole = sheet.render(size=(400, 200))
    assert sheet.render(size=(400, 200), backend="gpu").changes_from(whole) == []
    assert sheet.render(size=(400, 200), hide_layers=iter(sheet.layers)).changes_from(whole)

    top = housing.render(size=(200, 200), look="top", annotations=False, background="transparent")
    assert [top.pixels[100, x, 3] for x in (100, 150)] == [0, 255]
    cut = housing.render(size=(200, 200), look=(0, 0, 1), section=(0, 0, 0, 1, 0, 0))
    assert cut.pick(*cut.project((30, 5, 12)), radius=0) is None


def test_picking_finds_annotations_and_faces(note, housing):
    sheet = callout.open(note)
    image = sheet.render(size=(800, 400))
    picked = image.pick(*image.project((35, 35))).annotation
    assert [it.texts for it in sheet.annotations if it.id == picked] == [("DRILL 36",)]
    assert image.pick(790, 5) is None
    lit = numpy.asarray(sheet.render(size=(800, 400), highlight={picked: (0, 96, 255)}))
    assert lit[120, 280].tolist() == [0, 96, 255, 255]

    image = housing.render(size=(600, 600), look="iso", annotations=False)
    bore = image.pick(*image.project((-9.6, 12.8, 36)), radius=0)
    assert (bore.radius, bore.normal) == (16, pytest.approx((0.6, -0.8, 0), abs=0.05))


def test_bodies_are_buffers_that_enclose_the_volume(housing):
    (body,) = housing.bodies(tolerance=0.01, section=(0, 0, 10, 0, 0, 1))
    a, b, c = numpy.asarray(body.positions)[numpy.asarray(body.triangles)].transpose(1, 0, 2)
    area = 80**2 - (4 - math.pi) * 10**2 - math.pi * (16**2 + 4 * 4.5**2)
    assert numpy.sum(a * numpy.cross(b, c)) / 6 == pytest.approx(area * 10, rel=1e-3)
    assert body.faces[-1].stop == len(body.triangles)
    assert numpy.allclose(numpy.linalg.norm(body.normals, axis=1), 1, atol=1e-4)
    assert len(housing.to_stl(tolerance=0.01, section=(0, 0, 10, 0, 0, 1))) == 84 + 50 * len(a)
    assert housing.to_glb()[:4] == b"glTF"
    assert b'"mode":1' in housing.to_glb(edges=False)
    assert b'"mode":1' not in housing.to_glb(edges=False, lines_as_triangles=True)
    assert b'"#ffffff"' in housing.to_glb(background="black")
    assert b'"#ffffff"' not in housing.to_glb(background="black", true_colour=True)


def test_files_are_written_by_their_extension_and_never_over_a_drawing(samples, note):
    sheet = callout.open(note)
    starts = {"png": b"\x89PNG", "JPG": b"\xff\xd8", "tif": b"II", "svg": b"<?xml", "pdf": b"%PDF"}
    for extension, start in starts.items():
        sheet.save(samples / f"a.{extension}", size=(90, 45))
        assert (samples / f"a.{extension}").read_bytes().startswith(start)
    assert 'width="420mm"' in sheet.to_svg(page="A3")
    assert b"/Count 2" in sheet.to_pdf([1, 1])
    with pytest.raises(callout.ArgumentError, match="formats"):
        sheet.save("bracket.stp")
    (samples / "drawing.png").write_bytes(note)
    with pytest.raises(callout.ArgumentError, match="is a STEP file"):
        sheet.save("drawing.png", size=(9, 9))
    assert sheet._repr_png_().startswith(b"\x89PNG")


def test_annotations_are_made_and_edited_in_code():
    scene, square = callout.Scene(), [(0, 0), (10, 0), (10, 10), (0, 10)]
    key = scene.add(callout.Item(7, layers=["fills"]).colour("#0000ff").fill(square))
    scene.add(callout.Item(8).stroke(0.5, [(2, 1)]).curve(callout.Path().arc((30, 5), 5)))
    before = scene.render(size=(400, 100), region=(0, 0, 40, 10))
    assert before.pick(50, 50).annotation == 7
    assert numpy.asarray(before)[50, 50].tolist() == [0, 0, 255, 255]
    mesh = scene.meshes(only_layers="fills")[0]
    assert (numpy.asarray(mesh.positions) + mesh.origin).max(axis=0).tolist() == [10, 10, 0]

    style = callout.TextStyle(5, align="end")
    scene.replace(key, callout.Item(7).text("AB", (10, 0), style).leader([(10, 0), (20, 5)]))
    assert [item.texts for item in scene.items] == [("AB",), ()]
    assert scene.items[1].max_mm == pytest.approx((35, 10, 0))
    assert scene.draughter.measure("AB", style)[2:] == pytest.approx((0, 5))
    scene.remove(key)
    assert [item.id for item in scene.items] == [8]
    # An image keeps what it shows.
    assert before.pick(50, 50).annotation == 7

    for item in (callout.Item().marker("star", (0, 0)), callout.Item().marker("x", (math.nan, 0))):
        with pytest.raises(callout.ArgumentError):
            scene.add(item)
    with pytest.raises(callout.ArgumentError, match="no item"):
        scene.remove(key)
    bare = callout.Scene(callout.Draughter(system_fonts=False))
    with pytest.warns(callout.LossWarning, match="missing-glyph"):
        bare.add(callout.Item().text("図", (0, 0)))
