"""The process of the NumPy and SciPy side: see sides.ts."""

import ctypes
import json
import sys
import timeit
from pathlib import Path
from time import perf_counter, process_time, sleep, thread_time

import numpy as np
import scipy
import scipy.io
import scipy.linalg as sl
import scipy.sparse.linalg

import bidiagonal
import programs

CLOCK = {"wall": perf_counter, "cpu": process_time}[sys.argv[1]]
PACKAGES = {"np": np, "scipy": scipy, "sl": sl, "bidiagonal": bidiagonal, "programs": programs}

layouts = []
chosen = {}


def describe_blas(package):
    """The version, kernel and thread count of the OpenBLAS that a wheel carries."""
    folder = Path(package.__file__).parent.parent / f"{package.__name__}.libs"
    for path in folder.glob("*openblas*"):
        library = ctypes.CDLL(str(path))
        for name in ("scipy_openblas_get_{}64_", "scipy_openblas_get_{}", "openblas_get_{}"):
            if hasattr(library, name.format("config")):
                config, kernel, threads = (
                    getattr(library, name.format(key))
                    for key in ("config", "corename", "num_threads")
                )
                config.restype = kernel.restype = ctypes.c_char_p
                version = " ".join(config().decode().split()[:2])
                return f"{version}, kernel {kernel().decode()}, {threads()} threads"
    return "BLAS unknown"


def describe():
    return [f"{p.__name__} {p.__version__}: {describe_blas(p)}" for p in (np, scipy)]


def read_input(spec, order):
    if isinstance(spec, str):
        return spec
    values = np.fromfile(spec["path"])
    if spec["dtype"].startswith("complex"):
        real, imag = np.split(values, 2)
        values = real + 1j * imag
    return np.asarray(values.reshape(spec["shape"], order="F"), spec["dtype"], order=order)


def load(inputs):
    chosen.clear()
    layouts[:] = [
        PACKAGES | {k: read_input(v, order) for k, v in inputs.items()} for order in "CF"
    ]


def trial(run, names):
    """The best of a few times for one run, and a result."""
    start = perf_counter()
    result = eval(run, names)
    first = perf_counter() - start
    if first > 0.1:
        return first, result
    count = 1 + int(0.002 / first)
    return min(timeit.Timer(run, globals=names).repeat(2, count)) / count, result


def prepare(run, path, answer="r"):
    """Picks the memory order in which `run` is faster, writes its answer, and returns its time.

    That comes with whether any other thread was at work.
    """
    start = process_time() - thread_time()
    trials = [(*trial(run, names), names) for names in layouts]
    is_threaded = process_time() - thread_time() - start > 1e-4
    seconds, result, chosen[run] = min(trials, key=lambda found: found[0])
    value = np.asarray(eval(answer, chosen[run] | {"r": result})).ravel(order="F")
    with open(path, "wb") as file:
        for part in (value.real, value.imag) if np.iscomplexobj(value) else (value,):
            np.ascontiguousarray(part, np.float64).tofile(file)
    return {"seconds": seconds, "isThreaded": is_threaded}


def settle():
    """Waits for OpenBLAS's threads to stop spinning, so that they do not slow the next side."""
    for _ in range(60):
        before = process_time()
        sleep(0.005)
        if process_time() - before < 0.001:
            return


def time(run, count):
    return timeit.Timer(run, timer=CLOCK, globals=chosen[run]).timeit(count) / count


for line in sys.stdin:
    request = json.loads(line)
    print(json.dumps(globals()[request.pop("call")](**request)), flush=True)
