"""The milling benchmark's stability chart as a researcher would write it: semi-discretisation on a grid of depths."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
OMEGA, ZETA, MASS = 2 * np.pi * 922, 0.011, 0.03993


def stiffness(steps: int) -> Array:
    """Along x, in N/m for each mm of depth, as means over the steps of one tooth."""
    phi = np.pi * (np.arange(100 * steps) + 0.5) / (100 * steps)
    cuts = np.cos(phi) < -0.9
    return (cuts * np.sin(phi) * (6e5 * np.cos(phi) + 2e5 * np.sin(phi))).reshape(steps, 100).mean(axis=1)


def growth(rpm: float, depths: Array, steps: int) -> Array:
    """The greatest multiplier at each depth. Rows are the past places, oldest first, and then the speed."""
    dt = 30 / rpm / steps
    rows = list(np.broadcast_to(np.eye(steps + 2)[:, None, :], (steps + 2, len(depths), steps + 2)))
    speed = rows.pop()
    for step, gain in enumerate(stiffness(steps)[:, None, None] * depths[:, None] / MASS):
        square = OMEGA**2 + gain
        rate = np.sqrt((square - (ZETA * OMEGA) ** 2).astype(complex))
        fade = np.exp(-ZETA * OMEGA * dt)
        even, odd = fade * np.cos(rate * dt).real, fade * (np.sin(rate * dt) / rate).real
        center = gain / square * (rows[step] + rows[step + 1]) / 2
        swing = rows[-1] - center
        rows.append(center + (even + ZETA * OMEGA * odd) * swing + odd * speed)
        speed = (even - ZETA * OMEGA * odd) * speed - square * odd * swing
    return np.abs(np.linalg.eigvals(np.stack([*rows[steps:], speed], axis=1))).max(axis=1)


def chart(speeds: Array) -> list[int]:
    """The usual 200 depths and 40 steps, which leave the limit up to 6 % off."""
    return [int(np.argmax(growth(rpm, np.linspace(0.05, 10, 200), 40) > 1)) for rpm in speeds]
