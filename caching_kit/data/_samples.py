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


def sample_requests() -> Path:
    """A synthetic log of 20,000 requests, in order, from a library of 1,000 items.

    They follow Zipf's law with exponent 0.9. After every 50 requests two random items exchange
    their ranks, so popularity drifts: about half the items keep their rank to the end.

    Returns
    -------
    Path
        Of the file.

    Examples
    --------
    >>> sample_requests().name
    'synthetic-requests.csv.gz'
    """
    return FOLDER / "synthetic-requests.csv.gz"
