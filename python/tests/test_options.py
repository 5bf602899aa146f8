import copy
import dataclasses
import json
import pickle

import numpy
import pytest

import callout


@pytest.fixture(scope="module")
def inputs(checkout):
    return checkout / "tests/release/0.2/inputs/plain"


def test_a_switch_takes_zero_and_one_but_no_text(note):
    for off in (0, False, numpy.False_):
        document = callout.open(note, system_fonts=off)
        assert not document.render(size=(40, 20), annotations=off).changes_from(
            document.render(size=(40, 20), annotations=False)
        )
    grey, colour = (
        numpy.asarray(document.render(size=(400, 200), monochrome=it)) for it in (1, numpy.False_)
    )
    assert (grey[..., 0] == grey[..., 1]).all() and (colour[..., 0] != colour[..., 1]).any()
    with pytest.raises(callout.ArgumentError, match="system_fonts cannot be 'no'"):
        callout.open(note, system_fonts="no")


def test_numbers_may_be_of_any_type_that_holds_them(note):
    document = callout.open(note, limits={"pixels": 1e6})
    assert document.render(size=numpy.array([80.0, 60.0])).size == (80, 60)
    assert document.render(dpi=numpy.float32(127), region=numpy.arange(4) * 20).size == (200, 200)
    with pytest.raises(callout.LimitError):
        document.render(size=(2000, 1000))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"size": (80.5, 60)}, "size cannot be"),
        ({"size": "12"}, "size cannot be"),
        ({"size": (0, 60)}, "size needs a width and a height$"),
        ({"dpi": float("nan")}, "dpi cannot be"),
        ({"dpi": True}, "dpi cannot be"),
        ({"size": (8, 6), "dpi": 5}, "size cannot be used with dpi$"),
        ({"part": "solid"}, "part must be shaded"),
        ({"section": (0, 0, 0)}, "section cannot be"),
    ],
)
def test_a_bad_value_is_named_by_its_keyword(note, options, cause):
    with pytest.raises(callout.ArgumentError, match=cause):
        callout.open(note).render(**options)


def test_a_preset_gives_its_releases_views_and_makes_wire_plain(inputs):
    pins = {it: callout.open(inputs / "pin.stp", preset=it) for it in ("0.1", "0.2", "0.3", None)}
    assert [len(pin.views) for pin in pins.values()] == [4, 6, 6, 6]
    wire = {name: pin.render(part="wire", size=(300, 200)).encode() for name, pin in pins.items()}
    assert wire[None] == wire["0.1"] == pins["0.1"].render(size=(300, 200)).encode()
    assert wire["0.2"] == wire["0.3"] != wire[None]
    with pytest.raises(callout.ArgumentError, match="the presets are"):
        callout.open(inputs / "pin.stp", preset="7")


def test_a_draughter_kerns_as_its_preset_does():
    style = callout.TextStyle(10, font="DejaVu Sans")
    old, new = (callout.Draughter(preset=it).measure("AVAVA", style)[2] for it in ("0.1", None))
    assert old - new > 2


def test_a_baseline_takes_a_preset(pytester, inputs):
    pytester.makepyfile(
        test_export=f"""
        def test_pin(callout_baseline):
            callout_baseline({str(inputs / "pin.stp")!r}, size=(200, 150), preset="0.1", thin_lines=1)
        """
    )
    pytester.runpytest("--callout-update").assert_outcomes(passed=1)
    manifest = json.loads(
        (pytester.path / "baselines/test_export/test_pin/1/manifest.json").read_text()
    )
    assert manifest["schema"] == 1 and len(manifest["pictures"]) == 4
    assert manifest["options"] == ["--no-external-files", "--size=200x150", "--thin-lines"]


def test_views_are_listed_with_no_report_and_are_whole_records_all_the_same(checkout):
    document = callout.open(checkout / "samples/housing-pmi.stp")
    view = document.view("2 Front")
    assert (view.index, view.kind, view.file) == (2, "saved-view", None)
    assert "2 Front" in repr(document.views) and document.render(view, size=(9, 9)).size == (9, 9)
    assert document._load_report.cache_info().misses == 0

    assert pickle.loads(pickle.dumps(document.views[0])).annotations
    assert copy.copy(document.views[2]) == document.views[2] != view
    assert dataclasses.asdict(view)["bounds_mm"] == view.bounds_mm
    assert document.views[-1].characteristics and len(set(document.views)) == len(document.views)
    assert document._load_report.cache_info().misses == 1
    assert not hasattr(view, "colour")
