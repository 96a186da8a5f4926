"""The process of the NumPy and SciPy side: see sides.ts."""

import ctypes
import json
import sys
import timeit
from pathlib import Path
from time import perf_counter, process_time

import numpy as np
import scipy
import scipy.io
import scipy.linalg as sl

import programs

CLOCK = {"wall": perf_counter, "cpu": process_time}[sys.argv[1]]
PACKAGES = {"np": np, "scipy": scipy, "sl": sl, "programs": programs}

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
    values = np.fromfile(spec["path"], np.complex128).reshape(spec["shape"], order="F")
    real = not spec["dtype"].startswith("complex")
    return np.array(values.real if real else values, spec["dtype"], order=order)


def load(inputs):
    chosen.clear()
    layouts[:] = [
        PACKAGES | {k: read_input(v, order) for k, v in inputs.items()} for order in "CF"
    ]


def best_time(run, names):
    timer = timeit.Timer(run, globals=names)
    first = timer.timeit(1)
    return first if first > 0.3 else min(timer.repeat(2, 1 + int(0.003 / first)))


def prepare(run, path, answer="r"):
    """Picks the memory order in which `run` is faster, and writes its answer."""
    names = chosen[run] = min(layouts, key=lambda names: best_time(run, names))
    value = eval(answer, names | {"r": eval(run, names)})
    np.asarray(value, np.complex128).ravel(order="F").tofile(path)


def time(run, count):
    return timeit.Timer(run, timer=CLOCK, globals=chosen[run]).timeit(count) / count


for line in sys.stdin:
    request = json.loads(line)
    print(json.dumps(globals()[request.pop("call")](**request)), flush=True)
