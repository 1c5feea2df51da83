#!/usr/bin/env python3
"""Write the tables of exact values that probfp-runtime's tests compare with. Needs mpmath."""

import math
import random
from collections.abc import Callable, Iterator
from pathlib import Path

import mpmath as mp
from mpmath import mpf

DATA = Path(__file__).parent.parent / "probfp-runtime/tests/runtime/data"
# Enough digits to take a probability of 1e-300 as the difference of two that are near 1.
mp.mp.dps = 400


def clamp(x: mpf, low: mpf, high: mpf) -> mpf:
    return min(max(x, low), high)


def gamma_cdf(x: mpf, shape: mpf, scale: mpf) -> mpf:
    z = x / scale
    return z**shape * mp.exp(-z) / mp.gamma(shape + 1) * mp.hyp1f1(1, shape + 1, z, maxterms=10**7)


def beta_cdf(x: mpf, a: mpf, b: mpf) -> mpf:
    if x > 0.5:
        return 1 - beta_cdf(1 - min(x, 1), b, a)
    total, term, n = mpf(0), mpf(1), 0
    while term > total * mp.eps:
        total, term, n = total + term, term * x * (a + b + n) / (a + 1 + n), n + 1
    return x**a * (1 - x) ** b / (a * mp.beta(a, b)) * total


def student_cdf(x: mpf, dof: mpf) -> mpf:
    tail = beta_cdf(dof / (dof + x * x), dof / 2, mpf(0.5)) / 2
    return tail if x < 0 else 1 - tail


def triangular_cdf(x: mpf, low: mpf, mode: mpf, high: mpf) -> mpf:
    if x < mode:
        return (x - low) ** 2 / ((high - low) * (mode - low))
    return 1 - (high - min(x, high)) ** 2 / ((high - low) * (high - mode))


CDFS: dict[str, Callable[..., mpf]] = {
    "uniform": lambda x, a, b: (clamp(x, a, b) - a) / (b - a),
    "normal": mp.ncdf,
    "lognormal": lambda x, mu, sigma: mp.ncdf(mp.log(x), mu, sigma),
    "log_uniform": lambda x, a, b: mp.log(clamp(x, a, b) / a) / mp.log(b / a),
    "exponential": lambda x, rate: -mp.expm1(-rate * x),
    "laplace": lambda x, at, b: 0.5 - mp.sign(x - at) * mp.expm1(-abs(x - at) / b) / 2,
    "student_t": student_cdf,
    "cauchy": lambda x, at, scale: 0.5 + mp.atan((x - at) / scale) / mp.pi,
    "beta": beta_cdf,
    "gamma": gamma_cdf,
    "rayleigh": lambda x, scale: -mp.expm1(-((x / scale) ** 2) / 2),
    "triangular": triangular_cdf,
    "arcsine": lambda x, a, b: 2 / mp.pi * mp.asin(mp.sqrt((clamp(x, a, b) - a) / (b - a))),
}

# Each law, with points from its far left to its far right.
POINTS = {
    "uniform -1e308 1e308": [-9e307, 1e30, 9.999e307],
    "uniform 0.1 0.3": [0.1000000000001, 0.2999999999999],
    "normal 0 1": [-36, -7, -1e-13, 0.3, 30],
    "normal 0 1e-300": [-2e-299, 1e-300],
    "lognormal 1 2": [1e-28, 2, 1e20],
    "lognormal 0 1e-4": [0.997, 1.00001],
    "lognormal 0 50": [1e-300, 3, 1e200],
    "log_uniform 1e-300 1e300": [1.0000001e-300, 1, 9.99999e299],
    "exponential 3": [1e-200, 0.5, 200],
    "laplace 1 2": [-1000, 0.99999, 50],
    "student_t 0.1": [-1e200, 1e-12, 2],
    "student_t 3": [-1e80, -1.7, 100],
    "student_t 1e6": [-35, 1.8, 7],
    "cauchy 1 2": [-1e250, 0.9, 1e12],
    "beta 2 5": [1e-100, 0.3, 0.999999],
    "beta 0.001 0.001": [1e-300, 0.4, 0.9999999999],
    "beta 0.001 1e6": [1e-30, 1e-6, 5e-4],
    "beta 3000 2000": [0.4, 0.6, 0.8],
    "gamma 0.001 1000": [1e-300, 900, 4e5],
    "gamma 2 3": [1e-100, 8, 1500],
    "gamma 1e6 1": [9.7e5, 1e6, 1.02e6],
    "rayleigh 2": [1e-100, 2, 70],
    "triangular -1 0 3": [-0.9999999999, -1e-9, 2.9999999],
    "arcsine -1 0": [-0.99999999999, -0.5, -1e-200],
}


def probabilities() -> Iterator[str]:
    """law | x, P(X <= x), P(X > x), the density, then pairs of b and P(x < X <= b)."""
    for law, points in POINTS.items():
        name, *words = law.split()
        parameters = [mpf(float(word)) for word in words]

        def cdf(x: mpf) -> mpf:
            return CDFS[name](mpf(x), *parameters)

        for x in map(float, points):
            below, step = cdf(x), abs(mpf(x)) * mpf(10) ** -30
            row = [x, below, 1 - below, (cdf(x + step) - below) / step]
            for width in (1e-14, 1e-4, 0.02):
                end = x + width * abs(x)
                row += [end, cdf(end) - below]
            yield f"{law} | " + " ".join(repr(float(value)) for value in row)


SIZES = [1e-200, 1e-12, 0.03, 0.7, 1 - 1e-12]
SIGNED = [-0.4, *SIZES]
GROWING = [-600, -3, *SIGNED, 8, 700]
ANGLES = [*SIGNED, math.pi, -11 * math.pi / 2, 1e22, 6381956970095103 * 2.0**797]
LOGARITHMS = [*SIZES, 1 + 1e-15, 1.4, 1e300]
FUNCTIONS: dict[str, tuple[Callable[..., mpf], list[float]]] = {
    "sqrt": (mp.sqrt, LOGARITHMS),
    "cbrt": (mp.cbrt, LOGARITHMS),
    "exp": (mp.exp, GROWING),
    "exp2": (lambda x: 2**x, GROWING),
    "exp_m1": (mp.expm1, GROWING),
    "ln": (mp.log, LOGARITHMS),
    "log2": (lambda x: mp.log(x, 2), LOGARITHMS),
    "log10": (mp.log10, LOGARITHMS),
    "ln_1p": (mp.log1p, [-0.999, *SIGNED, 1e30]),
    "sin": (mp.sin, ANGLES),
    "cos": (mp.cos, ANGLES),
    "tan": (mp.tan, ANGLES),
    "asin": (mp.asin, SIGNED),
    "acos": (mp.acos, SIGNED),
    "atan": (mp.atan, GROWING),
    "sinh": (mp.sinh, GROWING),
    "cosh": (mp.cosh, GROWING),
    "tanh": (mp.tanh, GROWING),
    "asinh": (mp.asinh, [*GROWING, 1e300]),
    "acosh": (mp.acosh, [1 + 1e-15, 1.5, 1e300]),
    "atanh": (mp.atanh, SIGNED),
    "erf": (mp.erf, GROWING),
        "to_radians": (mp.radians, [33]),
    "to_degrees": (mp.degrees, [33]),
    "div": (lambda a, b: a / b, [1e-200, -3, 1e200]),
    "rem": (mp.fmod, [1, 1000]),
    "powf": (lambda a, b: a**b, [1e-70, 0.3, 1e70]),
    "atan2": (mp.atan2, [-1e200, -2, 1e-30]),
    "hypot": (mp.hypot, [1e-30, 2, 1e300]),
    "erfc": (mp.erfc, [-3, -1e-9, 0.5, 1.7, 1.8, 5, 25]),
    "tgamma": (mp.gamma, [-20.3, -2.5, -1e-9, 1e-9, 0.5, 1.46, 7, 60.5]),
    "lgamma": (lambda x: mp.log(abs(mp.gamma(x))), [-20.3, -0.5, 1e-9, 0.3, 3.5, 19, 1e3, 1e200]),
}


def halves(value: mpf) -> str:
    return f"{float(value)!r} {float(value - float(value))!r}"


def wide_values() -> Iterator[str]:
    """operation | a, b and the result, each as two halves."""
    rng = random.Random(1)
    for name, (function, points) in FUNCTIONS.items():
        is_binary = name in ("div", "rem", "powf", "atan2", "hypot")
        for index, x in enumerate(points):
            a = mpf(x) + (x * rng.uniform(-1e-17, 1e-17) if index % 3 == 1 else 0)
            b = mpf(math.e) + 1e-17 if is_binary else mpf(0)
            result = function(a, b) if is_binary else function(a)
            yield f"{name} | {halves(a)} {halves(b)} {halves(result)}"


if __name__ == "__main__":
    for file, rows in (("probabilities.txt", probabilities), ("wide.txt", wide_values)):
        header = f"# Written by scripts/reference_values.py: {rows.__doc__}"
        (DATA / file).write_text("\n".join([header, *rows()]) + "\n")
