from typing import Any

import numpy as np
from numpy.typing import NDArray

STEP = 0.4
RTA: dict[str, Any] = {"times": [0.2, 0.6], "collisions": "rta", "eta_over_s": 0.2, "workers": 1}


def centres(count: int) -> NDArray[np.float64]:
    return (np.arange(count, dtype=np.float64) + (1 - count) / 2) * STEP


def blob(columns: int = 32, rows: int = 32) -> NDArray[np.float64]:
    """A Gaussian at x = 1 and y = −0.6, narrower in x, whose integral is 20π √3."""
    x, y = np.meshgrid(centres(columns), centres(rows))
    return np.asarray(20 * np.exp(-((x - 1) ** 2) / 1.5 - (y + 0.6) ** 2 / 2))
