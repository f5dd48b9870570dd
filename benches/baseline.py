"""The three sweeps beside this file, as a researcher would write them in NumPy."""

from collections.abc import Callable
from itertools import product

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
ELEMENTS = 100
ANGLES = np.linspace(0, 2 * np.pi, 360, endpoint=False)


def middles(nodes: Array) -> Array:
    return (nodes[:-1] + nodes[1:]) / 2


def milling() -> float:
    width = 10 / ELEMENTS
    lag = middles(np.linspace(0, 10, ELEMENTS + 1)) * np.tan(np.radians(35)) / 6
    edge = (np.arange(4)[:, None] * np.pi / 2 - lag).ravel()
    phi = (ANGLES[:, None] + edge) % (2 * np.pi)
    sin, cos = np.sin(phi), np.cos(phi)
    peaks = []
    for depth, feed in product(np.linspace(1, 12, 40), np.linspace(0.02, 0.1, 25)):
        cuts = (np.arccos(depth / 6 - 1) <= phi) & (phi < np.pi)
        h = np.where(cuts, feed * sin, 0)
        fc, ff = 1900 * width * h**0.8, 750 * width * h**0.55
        peaks.append(np.hypot((fc * cos + ff * sin).sum(1), (fc * sin - ff * cos).sum(1)).max())
    return float(np.mean(peaks))


def drill() -> float:
    half_web = 1.2
    x = np.linspace(*np.sqrt(np.array([1.6, 5]) ** 2 - half_web**2), ELEMENTS + 1)
    radius = np.hypot(middles(x), half_web)
    sin_beta, cos_beta = half_web / radius, middles(x) / radius
    feeds = np.linspace(0.05, 0.3, 40)[:, None]
    loads = []
    for p, helix in product(np.radians(np.linspace(50, 75, 50)), np.radians(np.linspace(15, 35, 50))):
        lead = np.tan(helix) * radius / 5
        rake = np.arctan(lead * cos_beta / (np.sin(p) - np.cos(p) * lead * sin_beta))
        drop = 6 - np.degrees(rake - np.arctan(np.cos(p) * sin_beta / cos_beta))
        sin_kappa = np.sin(np.arctan(np.tan(p) * cos_beta))
        b = np.diff(x) * np.sqrt(1 / np.sin(p) ** 2 - sin_beta**2)
        h = feeds * (sin_kappa / 2)
        torque = (2 * 1.9 * (1 + drop / 100) * b * radius * h**0.8).sum(1)
        thrust = (2 * 750 * (1 + drop / 40) * b * sin_kappa * h**0.55).sum(1)
        loads.append([thrust, torque])
    return float(np.mean(np.array(loads)[:, 0]))


def underside(r: Array) -> Array:
    corner = 0.5 - np.sqrt(np.abs(0.25 - (r - 4) ** 2))
    return np.where(r < 4, np.tan(np.radians(3)) * (4 - r), np.where(r > 4.5, np.inf, corner))


def orbital() -> float:
    """By a height map of every pass of the last orbit. One tooth stands in for all three."""
    nodes = np.append(np.linspace(0, 4, 50, endpoint=False), 4 + np.sin(np.linspace(0, np.pi / 2, 51)) / 2)
    radius = middles(nodes)
    own, lever = underside(radius), radius * np.diff(nodes)
    torques = []
    for offset, feed in product((np.linspace(10.5, 12.5, 5) - 9) / 2, np.linspace(0.008, 0.02, 4)):
        turns = np.arange(1, int(2 * np.pi * offset / 0.04) + 3)[:, None] / 3
        back = 0.12 * turns / offset
        shift_x, shift_y, rise = offset * (1 - np.cos(back)), offset * np.sin(back), feed * turns
        area = 0.0
        for angle in ANGLES:
            distance = np.hypot(radius * np.cos(angle) + shift_x, radius * np.sin(angle) + shift_y)
            floor = np.minimum((underside(distance) + rise).min(0), 0.5 + rise[-1])
            area += np.maximum(floor - own, 0) @ lever
        torques.append(3 * 3.5 * area / len(ANGLES))
    return float(np.mean(torques))


WORKLOADS: dict[str, Callable[[], float]] = {"milling": milling, "orbital": orbital, "drill": drill}
