from advicekp import Oracle, Player, Scheme


class BestAlone(Scheme):
    name = "best-alone"
    guarantee = "2"

    def encode(self, oracle: Oracle) -> None:
        best = max(oracle.items, key=lambda i: oracle.capacity // i.size * i.value, default=None)
        oracle.write_delta("index", best.index if best else 1)

    def decode(self, player: Player) -> None:
        if player.skip(player.read_delta() - 1):
            player.fill()


if __name__ == "__main__":
    import advicekp as akp

    print(akp.run(BestAlone, [0.52, 0.61, 0.35])["ratio"])  # 48/35
    print(akp.audit(BestAlone, grid=6, length=3)["violated"])  # False
