"""Finite fields, and linear codes that work on real bytes."""

from caching_kit.coding._field import Field
from caching_kit.coding._linear import decode, encode
from caching_kit.coding._reed_solomon import reed_solomon

__all__ = ["Field", "decode", "encode", "reed_solomon"]
