"""Decoders that do as their tape says, for a test that knows what must come of it."""

from advicekp import Scheme

ALL = "unbounded", "0-1", "unbounded-removal", "0-1-removal"


class Churn(Scheme):
    """The twin of the scheme in variants.c."""

    name = "churn-py"
    variant = ALL[::-1]

    def decode(self, player):
        while player.next_gaining(player.read_bits(4), player.read_bits(2)):
            way = player.read_bits(2) if "removal" in self.variant else 0
            if way == 1 and player.held:
                player.remove(player.held[0][0])
            elif way == 2:
                player.remove_all()
            player.fill()
            if way == 3 and player.held:
                player.remove(player.held[-1][0].index, 1)
        if player.read_bit() and "removal" in self.variant and player.held:
            player.remove(player.held[0][0])


class Cheats(Scheme):
    name = "cheats"
    variant = ALL
    parameters = {"way": 0}

    def decode(self, player):
        player.next()
        player.pack(1)
        [lambda: player.pack(1), lambda: player.remove(2), lambda: player.remove(1, 2)][
            self.params["way"]]()


class Told(Scheme):
    """An encoder alone, which tells the optimum that it was given."""

    name = "told"
    decoder = "churn-py"

    def encode(self, oracle):
        oracle.write_bits("optimum", oracle.optimum, 8)


class Hoard(Scheme):
    """The twin of hoard-c."""

    name = "hoard-py"
    variant = "unbounded-reservation", "0-1-reservation"

    def decode(self, player):
        while True:
            item = player.next()
            player.reserve(player.read_bits(2) if item else 0)
            count = player.read_bits(2)
            if count and player.reserved:
                player.pack_reserved(player.reserved[0][0], count)
            if not item:
                return
            if player.read_bit():
                player.fill()
