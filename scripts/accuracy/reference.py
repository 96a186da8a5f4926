"""Matrix functions in 120 decimal digits, by methods that neither library uses.

Matrices are NumPy arrays of Decimal. A complex one is held as the real [[Re, -Im], [Im, Re]].
"""

from decimal import Decimal, getcontext

import numpy as np

getcontext().prec = 120
NEGLIGIBLE = Decimal("1e-60")


def exact(a):
    if np.iscomplexobj(a):
        a = np.block([[a.real, -a.imag], [a.imag, a.real]])
    return np.array([[Decimal(float(x)) for x in row] for row in a])


def norm(a):
    return abs(a).sum(axis=0).max()


def distance(a, b):
    return norm(a - b) / norm(b)


def identity(n):
    return exact(np.eye(n))


def solve(a, b):
    """Gauss-Jordan elimination with partial pivoting."""
    n = len(a)
    rows = np.hstack([a, b])
    for k in range(n):
        pivot = k + np.argmax(abs(rows[k:, k]))
        rows[[k, pivot]] = rows[[pivot, k]]
        rows[k] = rows[k] / rows[k, k]
        for i in range(n):
            if i != k and rows[i, k] != 0:
                rows[i, k:] = rows[i, k:] - rows[i, k] * rows[k, k:]
    return rows[:, n:]


def expm(a):
    """The Taylor series, with scaling and squaring."""
    halvings = int(norm(a) * 256).bit_length()
    a = a / 2**halvings
    result = one = identity(len(a))
    for k in range(30, 0, -1):
        result = one + a @ result / k
    for _ in range(halvings):
        result = result @ result
    return result


def sqrtm(a):
    """The iteration of Denman and Beavers."""
    one = identity(len(a))
    root, inverse = a, one
    for _ in range(300):
        root, inverse = (root + solve(inverse, one)) / 2, (inverse + solve(root, one)) / 2
        if distance(root @ root, a) < NEGLIGIBLE:
            return root
    raise ArithmeticError("the reference square root did not converge")


def logm(a):
    """Repeated roots, and then the series of log(I + X)."""
    one = identity(len(a))
    root, count = a, 0
    while norm(root - one) > Decimal("0.1"):
        root, count = sqrtm(root), count + 1
    x, total = root - one, 0 * one
    for k in range(60, 0, -1):
        total = x @ (one / k - total)
    result = total * 2**count
    assert distance(expm(result), a) < Decimal("1e-30")
    return result


def solveSylvester(a, b, c):
    """The Kronecker form, as one linear system."""
    m, n = c.shape
    system = np.kron(identity(n), a) + np.kron(b.T, identity(m))
    return solve(system, c.reshape(-1, 1, order="F")).reshape(m, n, order="F")


def solveLyapunov(a, q):
    return solveSylvester(a, a.T, q)
