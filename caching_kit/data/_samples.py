"""The synthetic files that come with the package."""

from pathlib import Path

FOLDER = Path(__file__).parent / "samples"


def sample_stations() -> Path:
    """A synthetic file of 150 clustered stations in an invented town about 3 km across.

    Its coordinates are in the open Atlantic, so that nobody takes it for a real network.

    Returns
    -------
    Path
        Of the file.

    Examples
    --------
    >>> sample_stations().name
    'synthetic-stations.csv'
    """
    return FOLDER / "synthetic-stations.csv"


def sample_popularity() -> Path:
    """A synthetic file of request counts for 300 items.

    The 50,000 requests were drawn with probabilities proportional to 1/(rank + 2)^1.05:
    a flat head, to which Zipf's law fits with an exponent near 0.9.

    Returns
    -------
    Path
        Of the file.

    Examples
    --------
    >>> sample_popularity().name
    'synthetic-popularity.csv'
    """
    return FOLDER / "synthetic-popularity.csv"
