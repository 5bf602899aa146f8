import re
import warnings

import pytest

import callout


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(page, checkout, samples):
    (samples / "samples").symlink_to(checkout / "samples")
    examples = re.findall(r"```python\n(.*?)```", (checkout / page).read_text("utf-8"), re.DOTALL)
    assert examples
    names = {}
    with warnings.catch_warnings():
        warnings.simplefilter("error", callout.LossWarning)
        for example in examples:
            exec(compile(example, page, "exec"), names)  # noqa: S102


def test_all_that_is_public_is_documented():
    for name in set(callout.__all__) - {"__version__"}:
        thing = getattr(callout, name)
        assert thing.__doc__, name
        methods = [it for key, it in vars(thing).items() if callable(it) and key[0] != "_"]
        assert all(method.__doc__ for method in methods), name
