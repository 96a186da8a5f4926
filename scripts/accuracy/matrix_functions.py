"""Compares the errors of our matrix functions and of SciPy's against a high-precision reference.

One rounding error can be small by luck, so each case is run at five nearby scales, and each library
is judged by its largest error, counted as at least the unit roundoff. Fails if ours is more than
10 times SciPy's. An argument chooses another seed for the random matrices.
"""

import json
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import scipy.linalg as sl

import reference

LARGEST_RATIO = 10
SCALES = (1, 1.001, 1.002, 1.003, 1.004)
SCIPY = {
    "expm": sl.expm,
    "sqrtm": sl.sqrtm,
    "logm": sl.logm,
    "solveSylvester": sl.solve_sylvester,
    "solveLyapunov": sl.solve_continuous_lyapunov,
}
rng = np.random.default_rng(int(sys.argv[1]) if len(sys.argv) > 1 else 1)


def gaussian(n, m=None):
    return rng.standard_normal((n, m or n))


def complex_gaussian(n, m=None):
    return gaussian(n, m) + 1j * gaussian(n, m)


def rotated(a):
    q = np.linalg.qr(gaussian(len(a)))[0]
    return q @ a @ q.T


def jordan(n, eigenvalue, above=1.0):
    return eigenvalue * np.eye(n) + above * np.eye(n, k=1)


def rotation(angle):
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])


def frank(n):
    i, j = np.indices((n, n))
    return np.where(j >= i - 1, n - np.maximum(i, j), 0.0)


def exponentials():
    for size in (1e-3, 0.05, 0.3, 1, 10):
        yield f"random × {size}", gaussian(10) * size
    skew, rates = gaussian(8), abs(gaussian(8))
    yield "skew, norm 1e3", (skew - skew.T) * 200
    yield "Markov generator", 50 * (rates - np.diag(rates.sum(axis=1)))
    yield "complex", complex_gaussian(6) * 2
    yield "complex triangular", np.triu(complex_gaussian(6)) * 10
    yield "Jordan", jordan(8, -2)
    yield "Jordan, rotated", rotated(jordan(8, -2))
    yield "nilpotent", np.triu(gaussian(8), 1) * 100
    yield "nilpotent, rotated", rotated(jordan(6, 0, 5))
    yield "Moler-Van Loan", np.array([[-49.0, 24], [-64, 31]])
    yield "stiff", rotated(np.diag(-np.logspace(-1, 4, 8)))
    yield "stiff triangular", np.triu(gaussian(8), 1) * 1e3 - np.diag(np.logspace(0, 7, 8))
    yield "decay chain", np.diag([1e5, 10, 1e-2], -1) - np.diag([1e5, 10, 1e-2, 0])
    top = [gaussian(3), gaussian(3) * 1e8]
    yield "huge corner", np.block([top, [np.zeros((3, 3)), gaussian(3)]])
    yield "non-normal, rotated", rotated(np.array([[1, 100.0], [0, -1]]))
    yield "Frank", frank(8)
    yield "rotation by π", np.array([[0, -np.pi], [np.pi, 0]])


def roots_and_logarithms():
    yield "random, shifted", gaussian(10) + 5 * np.eye(10)
    yield "exponential", sl.expm(gaussian(10) * 0.7)
    yield "near the identity", np.eye(8) + gaussian(8) * 1e-3
    yield "large norm", (gaussian(6) + 4 * np.eye(6)) * 1e12
    yield "complex", complex_gaussian(5)
    yield "complex triangular", np.triu(complex_gaussian(5))
    yield "Jordan", jordan(8, 0.5)
    yield "Jordan, rotated", rotated(jordan(8, 2))
    yield "stiff", rotated(np.diag(np.logspace(-2, 2, 8)))
    yield "stiff triangular", np.triu(gaussian(6), 1) + np.diag(np.logspace(-6, 6, 6))
    yield "non-normal", np.triu(np.full((4, 4), 3e4), 1) + np.diag([0.323, 0.301, 0.322, 0.307])
    yield "non-normal, rotated", rotated(np.triu(gaussian(5), 1) * 5 + np.diag([1, 2, 3, 4, 5]))
    yield "Hilbert", sl.hilbert(5)
    yield "Frank", frank(7)
    yield "[[30, 20], [-50, -30]]", np.array([[30.0, 20], [-50, -30]])
    for gap in (1e-2, 1e-6):
        yield f"rotation by π − {gap}", rotation(np.pi - gap)
    yield "rotation near π in 3D", rotated(sl.block_diag(rotation(np.pi - 1e-3), 1))


def coefficients():
    yield "random", gaussian(7), gaussian(5)
    yield "complex", complex_gaussian(4), complex_gaussian(3)
    yield "Jordan, rotated", rotated(jordan(6, 1)), rotated(jordan(5, 0.5))
    yield "stiff", rotated(np.diag(-np.logspace(-1, 3, 7))), rotated(np.diag(-np.logspace(0, 3, 4)))
    yield "non-normal", np.triu(gaussian(6), 1) * 30 - np.eye(6), jordan(4, -2, 50)
    yield "lightly damped", rotated(sl.block_diag(rotation(1.57), -1)), rotation(1.571)


def problems():
    for label, a in exponentials():
        yield "expm", label, [a]
    for label, a in roots_and_logarithms():
        yield "sqrtm", label, [a]
        yield "logm", label, [a]
    for label, a, b in coefficients():
        yield "solveSylvester", label, [a, b, gaussian(len(a), len(b))]
        yield "solveLyapunov", label, [a, gaussian(len(a))]


def in_both_precisions(name, label, operands):
    is_complex = np.iscomplexobj(operands[0])
    for dtype in ("complex128", "complex64") if is_complex else ("float64", "float32"):
        yield name, label, [a.astype(dtype) for a in operands]


def as_json(a):
    values = a.ravel(order="F").tolist()
    data = [[z.real, z.imag] for z in values] if np.iscomplexobj(a) else values
    return json.dumps({"data": data, "nrows": len(a), "ncols": a.shape[1], "dtype": a.dtype.name})


def our_results(samples):
    request = json.dumps([[name, [as_json(a) for a in operands]] for name, operands in samples])
    command = ["node", Path(__file__).with_name("ours.js")]
    reply = subprocess.run(command, input=request, stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(reply.stdout)


def error_of(result, like, truth):
    """The relative error in the 1-norm, once the result is rounded to the dtype of `like`."""
    rounded = (result if np.iscomplexobj(like) else result.real).astype(like.dtype)
    if not np.isfinite(rounded).all():
        return np.inf
    return float(reference.distance(reference.exact(rounded), truth))


def errors(name, operands, result):
    """Our error and SciPy's. Ours is infinite if the call threw."""
    last = operands[-1]
    truth = getattr(reference, name)(*map(reference.exact, operands))
    theirs = error_of(SCIPY[name](*operands), last, truth)
    if isinstance(result, str):
        print(result)
        return np.inf, theirs
    ours = np.array(result, float).view(complex).reshape(last.shape, order="F")
    return error_of(ours, last, truth), theirs


def main():
    warnings.simplefilter("ignore")
    cases = [case for problem in problems() for case in in_both_precisions(*problem)]
    samples = [
        (name, [a * scale for a in operands]) for name, _, operands in cases for scale in SCALES
    ]
    measured = [errors(*sample, result) for sample, result in zip(samples, our_results(samples))]
    ratios, singles = [], []
    print(f"{'function':15}{'matrix':25}{'dtype':11}{'ours':>9}{'SciPy':>9}{'ratio':>7}")
    for (name, label, operands), pairs in zip(cases, np.reshape(measured, (len(cases), -1, 2))):
        dtype = operands[0].dtype
        pairs = np.maximum(pairs, float(np.finfo(dtype).eps) / 2)
        ours, theirs = pairs.max(axis=0)
        ratios.append(ours / theirs)
        singles.extend(pairs[:, 0] / pairs[:, 1])
        print(f"{name:15}{label:25}{dtype.name:11}{ours:9.1e}{theirs:9.1e}{ratios[-1]:7.2f}")
    lost = sum(ratio > LARGEST_RATIO for ratio in singles)
    won = sum(ratio < 1 / LARGEST_RATIO for ratio in singles)
    print(f"Of {len(singles)} single samples, {lost} are tenfold worse and {won} tenfold better")
    print(f"{len(ratios)} cases: median ratio {np.median(ratios):.2f}, worst {max(ratios):.2f}")
    sys.exit(0 if all(ratio <= LARGEST_RATIO for ratio in ratios) else 1)


main()
