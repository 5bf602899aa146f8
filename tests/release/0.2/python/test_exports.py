"""A suite whose pictures callout 0.2 stored. Never edit it to make it pass: mend the package."""

from pathlib import Path

import pytest

from callout.pytest_plugin import Baseline, BaselineOptions

INPUTS = Path(__file__).parents[1] / "inputs"
GAUGE, LABEL, PIN = (INPUTS / "plain" / name for name in ("gauge.stp", "label.stp", "pin.stp"))


def test_defaults(callout_baseline):
    callout_baseline(GAUGE)


def test_kerned_text(callout_baseline):
    callout_baseline(str(LABEL), system_fonts=False, strict=True)


def test_wire(callout_baseline):
    callout_baseline(PIN, part="wire", size=(320, 240))
    callout_baseline(source=LABEL.read_bytes(), part="wire")


@pytest.mark.parametrize("part", [None, "hidden-line"])
def test_small(callout_baseline, part):
    callout_baseline(memoryview(PIN.read_bytes()), name="pin 1.0", part=part, size=(240, 180))


class TestOptions:
    def test_other_files(self, callout_baseline):
        options = BaselineOptions(look=(1, -2, 1), section=[0, 0, 0, 0, -1, 0], annotations=False)
        callout_baseline(
            INPUTS / "split/stand.stp", external_files=True, size=(160, 120), **options
        )

    def test_no_other_files(self, callout_baseline):
        callout_baseline(INPUTS / "scanned/site.sfc", dpi=40, background=(255, 250, 230))
        assert isinstance(callout_baseline, Baseline)
        assert callout_baseline.folder == (
            Path(__file__).parent / "baselines/test_exports/TestOptions-test_no_other_files"
        )
