"""Draws the ratio against the fee as SVG: the curves of docs/reservation.md, and measured marks."""

import math
from collections.abc import Callable
from typing import NamedTuple

from staircase_figure import BOTTOM, COLORS, LEFT, RIGHT, TOP, axes, document, mark, text

MOST_FEE, LEAST_RATIO, MOST_RATIO = 0.72, 1.4, 3.6
SAMPLES = 144


class Measured(NamedTuple):
    fee: float
    upper: float
    lower: float


def unbounded_ratio(a: float) -> float:
    if a >= 1 / 3:
        return 2
    cubic = 2.0
    for _ in range(30):  # Newton's method
        cubic -= (((1 - a)**2 * cubic**3 - a * (2 - a) * cubic**2 - a * cubic - 2)
                  / (3 * (1 - a)**2 * cubic**2 - 2 * a * (2 - a) * cubic - a))
    return max((3 + a) / 2, min(cubic, (a + math.sqrt(a * a - 8 * a + 8)) / (2 * (1 - a))))


def zero_one_ratio(a: float) -> float:
    return max(2, min((1 + math.sqrt(5 - 4 * a)) / (2 * (1 - a)), 2 + a), 1 / (1 - a))


CURVES: dict[str, Callable[[float], float]] = {"unbounded": unbounded_ratio, "0-1": zero_one_ratio}


def place(fee: float, ratio: float) -> tuple[float, float]:
    up = (ratio - LEAST_RATIO) / (MOST_RATIO - LEAST_RATIO)
    return round(LEFT + fee / MOST_FEE * (RIGHT - LEFT), 1), round(BOTTOM + up * (TOP - BOTTOM), 1)


def figure(games: dict[str, list[Measured]]) -> str:
    shapes = [text(place(i / 10, 2)[0], BOTTOM + 15, f"{i / 10:g}") for i in range(8)]
    for ratio in 1.5, 2, 2.5, 3, 3.5:
        _, y = place(0, ratio)
        shapes += [f'<path d="M{LEFT} {y}H{RIGHT}" stroke="#e4e4e4"/>',
                   text(LEFT - 4, y + 4, ratio, 'text-anchor="end"')]
    shapes += axes("fee α")
    for (name, points), color in zip(games.items(), COLORS):
        curve = CURVES[name]
        fees = (MOST_FEE * i / SAMPLES for i in range(SAMPLES + 1))
        line = (place(fee, curve(fee)) for fee in fees)
        x, y = place(0.56, curve(0.56))
        shapes += [f'<polyline points="{" ".join(f"{x:g},{y:g}" for x, y in line)}" '
                   f'stroke="{color}" stroke-width="1.6" fill="none"/>',
                   text(x, y + 24, name, f'text-anchor="middle" fill="{color}" font-weight="bold"')]
        for fee, upper, lower in points:
            shapes += [mark(*place(fee, upper), color, False),
                       mark(*place(fee, lower), color, True)]
    return document(shapes)
