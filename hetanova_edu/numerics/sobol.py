"""Scrambled Sobol points: random numbers that fill a cube more evenly than independent ones.

They are those of ``scipy.stats.qmc.Sobol`` for the same seed, made here so that a browser, which
has no SciPy, gets the same ones.
"""

import numpy as np

from hetanova_edu.numerics.arrays import Floats

BITS = 30

# From Joe and Kuo (2008), for the second dimension onwards: a polynomial whose coefficients are
# the first number's binary digits, and then the direction numbers that start its recurrence.
TABLE = """
3 1, 7 1 3, 11 1 3 1, 13 1 1 1, 19 1 1 3 3, 25 1 3 5 13, 37 1 1 5 5 17, 41 1 1 5 5 5,
47 1 1 7 11 19, 55 1 1 5 1 1, 59 1 1 1 3 11, 61 1 3 5 5 31, 67 1 3 3 9 7 49, 91 1 1 1 15 21 21,
97 1 3 1 13 27 49, 103 1 1 1 15 7 5, 109 1 3 1 15 13 25, 115 1 1 5 5 19 61, 131 1 3 7 11 23 15 103,
137 1 3 7 13 13 15 69, 143 1 1 3 13 7 35 63, 145 1 3 5 9 1 25 53, 157 1 3 1 13 9 35 107,
167 1 3 1 5 27 61 31, 171 1 1 5 11 19 41 61, 185 1 3 5 3 3 13 69, 191 1 1 7 13 1 19 1,
193 1 3 7 5 13 19 59, 203 1 1 3 9 25 29 41, 211 1 3 5 13 23 1 55, 213 1 3 7 3 13 59 17,
229 1 3 1 3 5 53 69, 239 1 1 5 5 23 33 13, 241 1 1 7 7 1 61 123, 247 1 1 7 9 13 61 49,
253 1 3 3 5 3 55 33, 285 1 3 1 15 31 13 49 245, 299 1 3 5 15 31 59 63 97,
301 1 3 1 11 11 11 77 249, 333 1 3 1 11 27 43 71 9, 351 1 1 7 15 21 11 81 45,
355 1 3 7 3 25 31 65 79, 357 1 3 1 1 19 11 3 205, 361 1 1 5 9 19 21 29 157,
369 1 3 7 11 1 33 89 185, 391 1 3 3 3 15 9 79 71, 397 1 3 7 11 15 39 119 27
"""
LINES = [[1] * (BITS + 1), *([int(x) for x in line.split()] for line in TABLE.split(","))]


def sobol_points(dimensions: int, count: int, seed: int) -> Floats:
    """Return `count` points, one in each row. Dimensions past the 48th are ordinary random ones.

    Examples
    --------
    >>> np.sort(np.floor(8 * sobol_points(2, 8, seed=1)[:, 1]))
    array([0., 1., 2., 3., 4., 5., 6., 7.])
    """
    rng, even = np.random.default_rng(seed).spawn(1)[0], min(dimensions, len(LINES))
    powers = 1 << np.arange(BITS, dtype=np.int64)
    shift = rng.integers(2, size=(even, BITS), dtype=np.uint32) @ powers
    # Scramble each number's binary digits by a random triangular matrix (Matoušek, 1998).
    mixing = np.tril(rng.integers(2, size=(even, BITS, BITS), dtype=np.uint32), k=-1)
    numbers = np.array([_direction_numbers(line) for line in LINES[:even]], dtype=np.int64)
    digits = numbers[:, None, :] // powers[::-1, None] % 2
    directions = powers[::-1] @ ((digits + mixing @ digits) % 2)
    points = shift[None]
    while len(points) < count:  # Each direction doubles the points, in the order of a Gray code.
        points = np.vstack([points, points[::-1] ^ directions[:, len(points).bit_length() - 1]])
    return np.hstack([points[:count] / 2.0**BITS, rng.random((count, dimensions - even))])


def _direction_numbers(line: list[int]) -> list[int]:
    """Extend one line of the table by Sobol's recurrence, as fractions of ``2**BITS``."""
    polynomial, *m = line
    degree = len(m)
    while len(m) < BITS:
        following = m[-degree]
        for back in range(1, degree + 1):
            if polynomial >> (degree - back) & 1:
                following ^= m[-back] << back
        m.append(following)
    return [each << (BITS - 1 - place) for place, each in enumerate(m)]
