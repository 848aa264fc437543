"""Reed-Solomon codes: any k packets give back a message of k parts."""

import numpy as np

from caching_kit._checks import affordable, count, refuse
from caching_kit.coding._field import Elements, Field


def reed_solomon(*, parts: int, packets: int, field: Field) -> Elements:
    """The vectors of an (n, k) Reed-Solomon code, of shape (`packets`, `parts`), for `encode`.

    Row x is (1, x, x², …). So the parts are the coefficients of a polynomial, and packet x is
    its value at x. Any k values fix a polynomial of degree below k: the code is maximum
    distance separable (MDS). A field of q elements gives at most q packets.

    Parameters
    ----------
    parts : int
        Parts of the message, k.
    packets : int
        Coded packets, n.
    field : Field
        In which the coefficients lie.

    Returns
    -------
    ndarray
        A row of coefficients for each packet.

    References
    ----------
    Reed and Solomon, Polynomial Codes over Certain Finite Fields, 1960.

    Examples
    --------
    >>> from caching_kit.coding import decode, encode
    >>> field = Field(256)
    >>> vectors = reed_solomon(parts=2, packets=5, field=field)
    >>> packets = encode(b"any two", vectors=vectors, field=field)
    >>> decode(packets[3:], vectors=vectors[3:], field=field)
    b'any two'
    """
    if not isinstance(field, Field):
        refuse("field", "a Field", field)
    parts = count("parts", parts, maximum=field.order)
    packets = count("packets", packets, minimum=parts, maximum=field.order)
    affordable("packets × parts", packets * parts)
    points = field.multiply(np.arange(packets), 1)
    powers = np.ones((parts, packets), dtype=points.dtype)
    for degree in range(1, parts):
        powers[degree] = field.multiply(powers[degree - 1], points)
    return powers.T
