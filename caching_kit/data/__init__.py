"""Readers for your own files: where the stations stand, and what people ask for.

The readers take files as people save them, and report what they used, skipped and assumed.
Where a file can be read in more than one way they raise `Ambiguous`, which lists the ways.
Any other fault in a file is a plain ValueError. `_reading.py` is the place to start in the code.
"""

from caching_kit.data._report import Ambiguous, Skipped
from caching_kit.data._requests import RequestData, read_requests
from caching_kit.data._samples import sample_popularity, sample_requests, sample_stations
from caching_kit.data._stations import StationData, read_stations
from caching_kit.data._traffic import PopularityData, read_popularity

__all__ = [
    "Ambiguous",
    "PopularityData",
    "RequestData",
    "Skipped",
    "StationData",
    "read_popularity",
    "read_requests",
    "read_stations",
    "sample_popularity",
    "sample_requests",
    "sample_stations",
]
