"""Readers for your own files: where the stations stand, and what people ask for.

Both readers take files as people save them, and report what they used, skipped and assumed.
Where a file can be read in more than one way they raise `Ambiguous`, which lists the ways.
Any other fault in a file is a plain ValueError.
"""

from caching_kit.data._report import Ambiguous, Skipped
from caching_kit.data._samples import sample_popularity, sample_stations
from caching_kit.data._stations import StationData, read_stations
from caching_kit.data._traffic import PopularityData, read_popularity

__all__ = [
    "Ambiguous",
    "PopularityData",
    "Skipped",
    "StationData",
    "read_popularity",
    "read_stations",
    "sample_popularity",
    "sample_stations",
]
