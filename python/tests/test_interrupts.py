import signal
import threading

import pytest

import callout

# Fine enough to take far longer than it takes another thread to wake.
FINE = 1e-4


@pytest.fixture(autouse=True)
def handles_ctrl_c():
    """A process that a shell starts in the background would otherwise ignore the signal."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def interrupted(call):
    """The timer's thread can raise the signal during the call only if the GIL has been let go."""
    timer = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt) as raised:
        timer.start()
        call()
        timer.join()
    return raised.traceback[-1].path.parent.name


def test_ctrl_c_stops_a_long_call_and_leaves_the_document_whole(checkout):
    path = checkout / "samples/housing-pmi.stp"
    document, untouched = callout.open(path), callout.open(path)
    assert interrupted(lambda: document.bodies(tolerance=FINE)) == "callout"
    assert document.characteristics == untouched.characteristics
    assert document.to_stl() == untouched.to_stl()


def test_another_threads_call_survives_the_interruption(checkout):
    document, found = callout.open(checkout / "samples/housing-pmi.stp"), []
    other = threading.Thread(target=lambda: found.append(document.to_stl(tolerance=0.002)))
    other.start()
    interrupted(lambda: document.bodies(tolerance=FINE))
    other.join()
    assert found == [document.to_stl(tolerance=0.002)]
