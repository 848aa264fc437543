"""Degrees, minutes, seconds and hemisphere in separate columns, joined into one."""

import re

from caching_kit.data._numbers import mostly
from caching_kit.data._report import Report, listing, vocabulary, words
from caching_kit.data._table import Row, Table

DEGREES = vocabulary("d dg deg degree degrees degrés grad grados graus")
MINUTES = vocabulary("m mn min minute minutes minuten minutos")
SECONDS = vocabulary("s sc sec sek second seconds secondes sekunden segundos")
WHOLE, SIXTIETHS = r"-?[0-3]?\d?\d(\.0)?", r"([0-5]?\d|60)([.,]\d*)?"
# O is west in French but east in German, so such rows are reported as unreadable.
LETTERS = {"latitude": "N|S|North|South", "longitude": "E|W|O|East|West"}


def _holds(table: Table, index: int, pattern: str) -> bool:
    sample = table.sample(table.names[index], 30) if 0 <= index < len(table.names) else []
    return mostly(re.compile(pattern, re.IGNORECASE).fullmatch, sample)


def _parts(table: Table, at: int, is_named: bool, letters: list[int]) -> list[int]:
    """The columns of the angle whose degrees are at this index, if there is one."""
    names = [set(words(name)) for name in table.names] if is_named else []
    parts = [at]
    for unit in (MINUTES, SECONDS) if is_named else ():
        same = [i for i, name in enumerate(names) if name - unit == names[at] - DEGREES]
        near = [i for i in [*same, parts[-1] + 1] if i < len(names) and names[i] & unit]
        if not near:
            break
        parts.append(near[0])
    if len(parts) == 1 and {at - 1, at + 3}.intersection(letters):
        parts = [at, at + 1, at + 2]
    fits = len(parts) > 1 and all(_holds(table, index, SIXTIETHS) for index in parts[1:])
    return parts if fits else []


def join_angles(table: Table, axes: dict[str, frozenset[str]], report: Report) -> None:
    """Put each whole angle in the column of its degrees. `axes` has the words for each axis."""
    everywhere = range(len(table.names))
    letters = {i: axis for i in everywhere for axis in LETTERS if _holds(table, i, LETTERS[axis])}
    angles: list[tuple[list[int], str | None]] = []
    for at, name in enumerate(table.names):
        axis = next((axis for axis in LETTERS if axes[axis].intersection(words(name))), None)
        is_part = (MINUTES | SECONDS).intersection(words(name)) or any(at in p for p, _ in angles)
        if not is_part and _holds(table, at, WHOLE):
            is_named = bool(axis or DEGREES.intersection(words(name)))
            if parts := _parts(table, at, is_named, list(letters)):
                angles.append((parts, axis))
    if len(angles) < 2:
        return
    joins: dict[int, tuple[list[int], list[int]]] = {}
    for parts, axis in angles:
        fitting = [i for i in letters if axis in (None, letters[i])]
        beside = [i for i in fitting if i in (parts[0] - 1, parts[-1] + 1)]
        alike = [i for i in fitting if axis and axes[axis].intersection(words(table.names[i]))]
        letter = (alike or beside or (fitting if axis else []))[:1]
        letters = {i: letters[i] for i in letters if i not in letter}
        joins[parts[0]] = parts, letter
        report.note(f"{listing([table.names[i] for i in parts + letter])} were read as one angle.")
    gone = {index for parts, letter in joins.values() for index in parts[1:] + letter}
    kept = [index for index in everywhere if index not in gone]

    def joined(row: Row) -> Row:
        line, cells = row[0], row[1].copy()
        for at, (parts, letter) in joins.items():
            texts = [cells[index].strip().removesuffix(".0") for index in parts]
            marked = "".join(text + mark for text, mark in zip(texts, "°'\"", strict=False) if text)
            side = "".join(cells[index].strip()[:1] for index in letter)
            cells[at] = marked + side if all(texts[:2]) else ""
        return line, [cells[index] for index in kept]

    table.names = [table.names[index] for index in kept]
    table.head, table.rows = list(map(joined, table.head)), map(joined, table.rows)
