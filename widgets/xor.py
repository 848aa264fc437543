"""Packets over GF(2) as whole numbers: a set bit says that a piece went into the XOR."""

from collections.abc import Iterable


def pieces(packet: int) -> list[int]:
    """The pieces in a packet, counted from 0."""
    return [piece for piece in range(packet.bit_length()) if packet >> piece & 1]


def recipes(packets: Iterable[int]) -> dict[int, tuple[int, ...]]:
    """Every packet that can be made from these, with the places of some whose XOR it is."""
    made: dict[int, tuple[int, ...]] = {0: ()}
    for place, packet in enumerate(packets):
        if packet not in made:
            made |= {packet ^ other: (*used, place) for other, used in made.items()}
    return made
