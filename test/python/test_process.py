"""How the package behaves in its process: threads, signals, forks, progress and other libraries."""

import signal
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import itkpat as pat
import numpy as np
import pytest

from scan import KEYWORDS, STACK, same

PREFACE = f"import sys; sys.path[:0] = {[str(folder) for folder in Path(__file__).parents[:2]]}\nfrom scan import *\n"


def python(code):
    command = [sys.executable, "-B", "-c", PREFACE + textwrap.dedent(code)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def succeeds(code):
    process = python(code)
    out, err = process.communicate(timeout=300)
    assert process.returncode == 0, err
    return out, err


def test_other_threads_run_meanwhile():
    # Python never takes the GIL from a thread here, so the counter moves between two reports only if it is released.
    counted, seen, done = [0], [], threading.Event()

    def count():
        while not done.wait(0.001):
            counted[0] += 1

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    counter = threading.Thread(target=count)
    counter.start()
    try:
        pat.reconstruct(np.tile(STACK, (8, 1, 1)), progress=lambda _: seen.append(counted[0]), **KEYWORDS)
    finally:
        done.set()
        sys.setswitchinterval(interval)
        counter.join()
    assert seen[-1] > seen[0]


def test_calls_from_several_threads():
    with ThreadPoolExecutor(4) as pool:
        images = list(pool.map(lambda traces: pat.reconstruct(traces, **KEYWORDS), STACK))
    assert same(np.stack(images), pat.reconstruct(STACK, **KEYWORDS))


@pytest.mark.parametrize(
    "call",
    [
        "itkpat.reconstruct(TRACES, method='iterative', iterations=10**8, output='image.npy', **KEYWORDS | {'size': 900, 'spacing': 0.002})",
        "itkpat.reconstruct(np.ones((500, 110)), sphere=1, sampling_rate=75, sound_speed=1500, size=20, solver='direct')",
        "itkpat.Operator(sphere=1, detector_count=50000, sampling_rate=75, sound_speed=1500, size=200).forward(np.ones(200**3))",
    ],
)
def test_ctrl_c(itkpat, call):
    process = python(f"""
        import itkpat, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(1.5, print, ["busy"], {{"flush": True}}).start()
        try:
            {call}
        except KeyboardInterrupt:
            print("stopped", itkpat.reconstruct(TRACES, **KEYWORDS).shape)
    """)
    assert process.stdout.readline() == "busy\n"
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=300)[0] == "stopped (64, 80)\n"
    assert list(Path().iterdir()) == []


def test_progress():
    shares = []
    pat.reconstruct(STACK, progress=shares.append, **KEYWORDS)
    assert shares == sorted(shares) and shares[0] < 0.5 and shares[-1] == 1
    with pytest.raises(ZeroDivisionError):
        pat.reconstruct(STACK, progress=lambda _: 1 / 0, **KEYWORDS)
    assert "reconstruct:" in succeeds("import itkpat; itkpat.reconstruct(STACK, progress=True, **KEYWORDS)")[1]
    assert succeeds("import itkpat; itkpat.reconstruct(STACK, **KEYWORDS)") == ("", "")


def test_a_forked_process_can_reconstruct():
    succeeds("""
        import functools, itkpat, multiprocessing
        job = functools.partial(itkpat.reconstruct, **KEYWORDS)
        whole = job(STACK)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert same(np.stack(pool.map(job, STACK)), whole)
    """)


@pytest.mark.parametrize("modules", ["h5py, itkpat", "itkpat, h5py"])
def test_beside_h5py_and_with_no_network(itkpat, modules):
    succeeds(f"""
        def refuse(event, arguments):
            assert event not in ("socket.connect", "socket.getaddrinfo"), event
        sys.addaudithook(refuse)
        import {modules}
        with h5py.File("scan.h5", "w") as file:
            file["traces"] = TRACES
        with h5py.File("scan.h5") as file:
            assert same(itkpat.reconstruct("scan.h5", **KEYWORDS), itkpat.reconstruct(file["traces"], **KEYWORDS))
    """)
