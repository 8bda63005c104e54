"""Zhou, Chakrabarty and Lukose's algorithm, for small items with densities from L to U.

With a = 1 + ln(U/L) and a share z of the knapsack filled, it packs an item that fits and whose
density is at least T(z) = L max(1, e^(az - 1)). The ratio tends to a as the sizes tend to 0.

For sizes up to s it is at most a e^(2as). Let Z be the final share. T grows by at most e^(as) over
one item, so the gain is at least e^(-as) times the integral of T up to Z. That is T(Z)/a once
Z >= 1/a. An item left out has a density below T(Z), or else did not fit, and has at most
U = T(1) <= T(Z) e^(as). For Z < 1/a all items that fit are packed, and the ratio is lower.
"""

import math
from fractions import Fraction

from advicekp import Parameter, Player, Scheme


class DensityThreshold(Scheme):
    name = "density-threshold"
    source = "after Zhou, Chakrabarty and Lukose"
    summary = "each item whose density reaches a threshold that grows with the load"
    variant = "0-1"
    parameters = {
        "L": Parameter("1", "the least density", "(0, inf)"),
        "U": Parameter("100", "the greatest density", "(0, inf)"),
        "s": Parameter("1/100", "the greatest size, as a share of the capacity", "(0, 1/2]"),
    }

    def assumes(self) -> dict[str, object]:
        return {"density": (self.params["L"], self.params["U"]), "size": (None, self.params["s"])}

    def slope(self) -> float:
        return 1 + math.log(self.params["U"] / self.params["L"])

    def guarantee(self) -> Fraction:
        """a e^(2as), where a = 1 + ln(U/L)"""
        a = self.slope()
        return Fraction(math.ceil(100 * a * math.exp(2 * a * self.params["s"])), 100)

    def decode(self, player: Player) -> None:
        a = self.slope()
        for item in player:
            filled = 1 - player.room / player.capacity
            if item.value / item.size / self.params["L"] >= math.exp(a * filled - 1):
                player.fill()
