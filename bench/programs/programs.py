"""The whole programs in NumPy and SciPy, as simulation.ts and learning.ts describe them."""

import numpy as np
import scipy.linalg as sl


def conjugate_gradients(a, b):
    r = p = b.ravel()
    x, rho = np.zeros_like(r), r @ r
    for _ in range(50):
        q = a @ p
        alpha = rho / (p @ q)
        x = x + alpha * p
        r = r - alpha * q
        previous, rho = rho, r @ r
        p = r + rho / previous * p
    return x


def stencil(grid):
    u = grid.copy(order="K")
    for _ in range(20):
        u[1:-1, 1:-1] = 0.25 * (u[:-2, 1:-1] + u[2:, 1:-1] + u[1:-1, :-2] + u[1:-1, 2:])
    return u


def kalman(f, h, q, r, z):
    identity = np.eye(len(f))
    x, p = np.zeros(len(f)), identity
    for measured in z.T:
        x = f @ x
        p = f @ p @ f.T + q
        s = h @ p @ h.T + r
        gain = np.linalg.solve(s, h @ p).T
        x = x + gain @ (measured - h @ x)
        p = (identity - gain @ h) @ p
    return x


def page_rank(links):
    n = len(links)
    transitions = links / links.sum(axis=0)
    rank = np.ones(n) / n
    for _ in range(20):
        rank = 0.85 * (transitions @ rank) + 0.15 / n
        rank = rank / rank.sum()
    return rank


def gram_schmidt(a):
    q = np.zeros_like(a)
    for j in range(a.shape[1]):
        v = a[:, j].copy()
        for k in range(j):
            v = v - (q[:, k] @ v) * q[:, k]
        q[:, j] = v / np.linalg.norm(v)
    return q


def softmax(x):
    e = np.exp(x - x.max(axis=1, keepdims=True))
    return e / e.sum(axis=1, keepdims=True)


def squared_distances(x, y):
    return -2 * (x @ y.T) + (x * x).sum(axis=1)[:, None] + (y * y).sum(axis=1)


def gaussian_process(x, y):
    kernel = np.exp(-0.5 * squared_distances(x, x))
    return sl.cho_solve(sl.cho_factor(kernel + 0.1 * np.eye(len(x))), y)


def network(x, y, w1, w2):
    size, rate = 64, 0.1
    b1, b2 = np.zeros(w1.shape[1]), np.zeros(w2.shape[1])
    for start in range(0, len(x), size):
        batch = x[start : start + size]
        hidden = np.tanh(batch @ w1 + b1)
        d2 = (softmax(hidden @ w2 + b2) - y[start : start + size]) / size
        d1 = (d2 @ w2.T) * (1 - hidden * hidden)
        w1 = w1 - rate * (batch.T @ d1)
        w2 = w2 - rate * (hidden.T @ d2)
        b1 = b1 - rate * d1.sum(axis=0)
        b2 = b2 - rate * d2.sum(axis=0)
    return w2


def nmf(v, w, h):
    for _ in range(10):
        h = h * (w.T @ v) / (w.T @ w @ h + 1e-9)
        w = w * (v @ h.T) / (w @ (h @ h.T) + 1e-9)
    return w


def k_means(x, k=10):
    centres = x[:k].copy()
    for _ in range(10):
        members = np.zeros((len(x), k))
        members[np.arange(len(x)), squared_distances(x, centres).argmin(axis=1)] = 1
        centres = members.T @ x / members.sum(axis=0)[:, None]
    return centres


def logistic_regression(x, y):
    y, w = y.ravel(), np.zeros(x.shape[1])
    for _ in range(20):
        predicted = 1 / (1 + np.exp(-(x @ w)))
        w = w - 0.5 * (x.T @ (predicted - y) / len(x))
    return w


def ridge_regression(x, y):
    z = (x - x.mean(axis=0)) / x.std(axis=0, ddof=1)
    return np.linalg.solve(z.T @ z + 0.1 * np.eye(x.shape[1]), z.T @ (y - y.mean()))


def embedding_search(index, queries):
    return [(index @ (query / np.linalg.norm(query))).argmax() for query in queries.T]


def top_k(x, k):
    """The columns of the k greatest elements in each row, best first."""
    chosen = np.argpartition(x, -k, axis=1)[:, -k:]
    return np.take_along_axis(chosen, np.argsort(-np.take_along_axis(x, chosen, 1), 1), 1)


def median(x):
    """Of each row. A single partition is vectorized, unlike the several of np.median."""
    half = x.shape[1] // 2
    parted = np.partition(x, half, axis=1)
    if x.shape[1] % 2:
        return parted[:, half]
    return (parted[:, :half].max(axis=1) + parted[:, half]) / 2
