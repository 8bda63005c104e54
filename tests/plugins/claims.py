"""Schemes that assume and claim. Those that tests/plugins/claims.c has too play the same."""

import math
from fractions import Fraction

from advicekp import Parameter, Scheme


def greedy(player):
    for _ in player:
        player.fill()


class Claimer(Scheme):
    """Greedy, after reading some bits. It claims one bit for each item, and 2 or n + 2."""

    name = "claimer"
    parameters = {"reads": 0, "U": "100"}

    def assumes(self):
        return {"density": (1, self.params["U"]), "size": ("1/100", None)}

    def encode(self, oracle):
        oracle.claim(ratio=2 if oracle.simple else oracle.item_count + 2, bits=oracle.item_count)

    def decode(self, player):
        player.read_bits(self.params["reads"])
        greedy(player)


class Numbers(Scheme):
    """Packs the first item only if x and a long whole number come back as they should."""

    name = "numbers"
    parameters = {"x": "1", "places": 4, "rounded": "1"}

    def encode(self, oracle):
        oracle.write_number("x", self.params["x"], self.params["places"])
        oracle.write_delta("long", 2**70 + 1)
        oracle.write_bits("wide", 2**70 + 1, 72)

    def decode(self, player):
        read = player.read_number(self.params["places"]), player.read_delta(), player.read_bits(72)
        if read == (self.params["rounded"], 2**70 + 1, 2**70 + 1) and player.next():
            player.fill()


class RarelyReads(Scheme):
    name = "rarely-reads"
    guarantee, in_expectation = "2", True

    def encode(self, oracle):
        oracle.claim(ratio="3/2", bits=0.9)

    def decode(self, player):
        if player.flip("1/1000"):
            player.read_bit()
        else:
            greedy(player)


class Additive(Scheme):
    """On simple instances greedy leaves less than half: optimum <= gain + capacity/2."""

    name, simple_only = "additive", True
    parameters = {"constant": "1/2"}

    def encode(self, oracle):
        first = next(iter(oracle.items), None)
        full = oracle.capacity * first.value / first.size if first else 0
        least = oracle.optimum - self.params["constant"] * full
        oracle.claim(ratio=oracle.optimum / least if least > 0 else math.inf)

    def decode(self, player):
        greedy(player)


class Predicted(Scheme):
    """Fills with the first item that gains a predicted amount. The prediction is the best such gain
    rounded down, with an error factor e >= 1, so the ratio is at most 1.6911 e."""

    name = "predicted"
    parameters = {"power": Parameter(1, "of the error in the claim")}

    def encode(self, oracle):
        best = max((oracle.capacity // item.size * item.value for item in oracle.items), default=0)
        best = best or Fraction(1)
        told = Fraction(2) ** (best.numerator.bit_length() - best.denominator.bit_length())
        error = best / told if told <= best else 2 * best / told
        oracle.write_number("prediction", best, 0)
        oracle.claim(ratio=Fraction("1.6911") * error ** self.params["power"])

    def decode(self, player):
        prediction = player.read_number(0)
        for item in player:
            if player.capacity // item.size * item.value >= prediction:
                return player.fill()


class ShortIndex(Scheme):
    """It forgets that the delta code takes more than log n + 3 bits from n = 8 on."""

    name, decoder = "short-index", "best-item"

    def encode(self, oracle):
        oracle.write_delta("item", max(oracle.item_count, 1))
        oracle.claim(bits=math.log2(max(oracle.item_count, 1)) + 3)


class Coder:
    def put(self, oracle):
        oracle.write_bit("bit", True)


class WritesThroughHelper(Scheme):
    name, decoder = "writes-through-helper", "one-bit"

    def __init__(self):
        self.coder = Coder()

    def encode(self, oracle):
        oracle.claim(bits=1)
        self.coder.put(oracle)


class WritesInBase(WritesThroughHelper):
    name = "writes-in-base"

    def encode(self, oracle):
        oracle.claim(ratio=2)
        super().encode(oracle)
