"""The bidiagonal form by SciPy's LAPACK, whose gebrd and orgbr it offers only to Cython."""

import ctypes

import numpy as np
from scipy.linalg import cython_lapack


def routine(name):
    capsule = ctypes.py_object(cython_lapack.__pyx_capi__[name])
    api = ctypes.pythonapi
    api.PyCapsule_GetName.restype = ctypes.c_char_p
    api.PyCapsule_GetPointer.restype = ctypes.c_void_p
    address = api.PyCapsule_GetPointer(capsule, api.PyCapsule_GetName(capsule))
    return ctypes.CFUNCTYPE(None)(address)


GEBRD, ORGBR = routine("dgebrd"), routine("dorgbr")


def factor(a):
    """U, the two diagonals and Vᵀ of a square float64 matrix."""
    n = len(a)
    u = np.array(a, order="F")
    d, e, left, right = np.empty((4, n))
    work = np.empty(128 * n)
    order, length, info = (ctypes.byref(ctypes.c_int(value)) for value in (n, len(work), 0))
    rest = work.ctypes, length, info
    GEBRD(order, order, u.ctypes, order, d.ctypes, e.ctypes, left.ctypes, right.ctypes, *rest)
    vt = u.copy(order="F")
    ORGBR(b"Q", order, order, order, u.ctypes, order, left.ctypes, *rest)
    ORGBR(b"P", order, order, order, vt.ctypes, order, right.ctypes, *rest)
    return u, d, e[:-1], vt
