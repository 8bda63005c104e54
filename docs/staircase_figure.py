"""Draws the staircase of docs/staircase.md as SVG: the theorem as lines, and measured marks."""

import math
from fractions import Fraction
from typing import NamedTuple

WIDTH, HEIGHT = 480, 320
LEFT, RIGHT, TOP, BOTTOM = 44, 468, 14, 246
LEAST_EXCESS, MOST_EXCESS = 1 / 45, 1.6
COLORS = "#0072b2", "#d55e00"


class Point(NamedTuple):
    indices: float  # bits / log n
    ratio: float


class Step(NamedTuple):
    ratio: Fraction
    upper: Point
    lower: Point


def place(point: Point, steps: int) -> tuple[float, float]:
    """As in the other charts, the axis of ratios is logarithmic in ratio - 1."""
    across = (point.indices + 0.15) / (steps + 0.3)
    up = math.log((point.ratio - 1) / LEAST_EXCESS) / math.log(MOST_EXCESS / LEAST_EXCESS)
    return round(LEFT + across * (RIGHT - LEFT), 1), round(BOTTOM + up * (TOP - BOTTOM), 1)


def text(x: float, y: float, words: object, style: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x:g}" y="{y:g}" {style}>{words}</text>'


def mark(x: float, y: float, color: str, filled: bool) -> str:
    """A filled mark fits into a hollow one, as the two games share a point."""
    return (f'<circle cx="{x:g}" cy="{y:g}" r="{2.6 if filled else 5.6}" stroke="{color}" '
            f'stroke-width="1.6" fill="{color if filled else "none"}"/>')


def frame(steps: int) -> list[str]:
    shapes = []
    for whole in range(steps + 1):
        x, _ = place(Point(whole, 2), steps)
        shapes += [f'<path d="M{x} {TOP}V{BOTTOM}" stroke="#e4e4e4"/>', text(x, BOTTOM + 15, whole)]
    for ratio in 1.03, 1.1, 1.3, 2:
        _, y = place(Point(0, ratio), steps)
        shapes.append(text(LEFT - 4, y + 4, ratio, 'text-anchor="end"'))
    return shapes + axes("advice bits / log n")


def axes(across: str) -> list[str]:
    """With their titles, and the key to the marks."""
    return [
        f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" stroke="black" fill="none"/>',
        text((LEFT + RIGHT) / 2, BOTTOM + 32, across),
        text(-(TOP + BOTTOM) / 2, 12, "best ratio on simple instances",
             'text-anchor="middle" transform="rotate(-90)"'),
        mark(LEFT + 12, HEIGHT - 16, "black", False),
        text(LEFT + 22, HEIGHT - 12, "a scheme’s worst ratio (audit)", ""),
        mark(LEFT + 226, HEIGHT - 16, "black", True),
        text(LEFT + 236, HEIGHT - 12, "no algorithm is better (bound)", "")]


def stairs(name: str, steps: list[Step], color: str) -> list[str]:
    shapes, ink = [], f'text-anchor="middle" fill="{color}"'
    for k, step in enumerate(steps):
        (left, y), (right, _) = (place(Point(x, float(step.ratio)), len(steps)) for x in (k, k + 1))
        _, above = place(Point(k, float(steps[max(k - 1, 0)].ratio)), len(steps))
        shapes += [f'<path d="M{left} {above}V{y}" stroke="{color}" stroke-dasharray="2 3"/>',
                   f'<path d="M{left + 6:g} {y}H{right}" stroke="{color}" stroke-width="2"/>',
                   mark(*place(step.upper, len(steps)), color, False),
                   mark(*place(step.lower, len(steps)), color, True),
                   text(round((left + right) / 2), y - 6, step.ratio, ink)]
    return shapes + [text(round((left + right) / 2), y + 16, name, ink + ' font-weight="bold"')]


def figure(games: dict[str, list[Step]]) -> str:
    shapes = frame(max(map(len, games.values())))
    for (name, steps), color in zip(games.items(), COLORS):
        shapes += stairs(name, steps, color)
    return document(shapes)


def document(shapes: list[str]) -> str:
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" '
        f'height="{HEIGHT}" font-family="Helvetica, Arial, sans-serif" font-size="12">',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>', *shapes, "</svg>", ""])
