"""The synthetic samples, saved again as people save them, must read as the clean files do."""

import codecs
import gzip
import json
import re
import unicodedata

import numpy as np
import pytest

from caching_kit import data

STATIONS = data.sample_stations().read_text().replace("Network A", "Réseau A")
TRAFFIC = data.sample_popularity().read_text().replace("clip-0", "scène-0")


def semicolons(text):
    return text.replace(",", ";")


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


def header(change):
    return lambda text: change(text[: text.index("\n")]) + text[text.index("\n") :]


def records(text):
    names, *rows = (line.split(",") for line in text.splitlines())
    return [dict(zip(names, row, strict=True)) for row in rows]


FORMS = {
    "BOM": lambda t: t.encode("utf-8-sig"),
    "UTF-16": lambda t: t.replace(",", "\t").encode("utf-16"),
    "UTF-16, big-endian": lambda t: codecs.BOM_UTF16_BE + t.encode("utf-16-be"),
    "UTF-16, unmarked": lambda t: t.encode("utf-16-le"),
    "UTF-32": lambda t: t.encode("utf-32"),
    "Windows-1252": lambda t: t.encode("cp1252"),
    "two encodings": lambda t: t[:900].encode() + t[900:].encode("cp1252"),
    "separate accents": lambda t: t[:900] + unicodedata.normalize("NFD", t[900:]),
    "gzip": lambda t: gzip.compress(t.encode()),
    "Windows line ends": lambda t: t.replace("\n", "\r\n"),
    "Mac line ends": lambda t: t.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank rows": lambda t: "\n" + t.replace("\n", "\n \n", 9) + ",,\n\n",
    "semicolons": semicolons,
    "bars": lambda t: t.replace(",", "|"),
    "decimal commas": lambda t: semicolons(t).replace(".", ","),
    "spaces": lambda t: t.replace(",", " , "),
    "quotes": each_line(lambda line: ",".join(f'"{cell}"' for cell in line.split(","))),
    "reversed columns": each_line(lambda line: ",".join(line.split(",")[::-1])),
    "empty last column": each_line(lambda line: line + ","),
    "capitals": header(str.upper),
    "title": lambda t: "Requests, by location\n" + t,
    "export details": lambda t: "Name,Synthetic\nRows,300\nDate,2024-01-31\n\n" + t,
    "separator line": lambda t: "sep=;\n" + semicolons(t),
    "units row": header(lambda line: line + "\n" + re.sub(r"\w+", "(unit)", line)),
    "two files joined": lambda t: t + t.splitlines()[0] + "\n",
    "code fence": lambda t: f"```csv\n{t}```\n",
    "typographic minus": lambda t: t.replace(",-", ",−"),
    "JSON": lambda t: json.dumps(records(t), indent=1),
    "JSON, wrapped": lambda t: json.dumps({"about": {"by": "us"}, "rows": records(t)}),
    "JSON Lines": lambda t: "\n".join(map(json.dumps, records(t))),
    "JSON by columns": lambda t: json.dumps(
        {name: [row[name] for row in records(t)] for name in records(t)[0]}
    ),
}


def saved(form, text):
    result = FORMS[form](text)
    return result if isinstance(result, bytes) else result.encode()


@pytest.mark.parametrize("form", FORMS)
def test_stations(form):
    clean, read = data.read_stations(STATIONS.encode()), data.read_stations(saved(form, STATIONS))
    np.testing.assert_array_equal(read.positions, clean.positions)
    assert read.radios == ("GSM", "LTE", "NR")
    assert read.operators == ("Network B", "Network C", "Réseau A")


@pytest.mark.parametrize("form", FORMS)
def test_popularity(form):
    read = data.read_popularity(saved(form, TRAFFIC))
    expected = {row["item"]: int(row["requests"]) for row in records(TRAFFIC)}
    assert dict(zip(read.items, read.counts, strict=True)) == expected
    assert (np.diff(read.counts) <= 0).all()


@pytest.mark.parametrize("gap", [",", ".", " ", "\xa0", "\u202f", "'", "’"])
@pytest.mark.parametrize("step", [1, -1])
def test_thousands_separators(gap, step):
    counts = [2_345_678, 12_000, 1_234, *range(999, 0, -1), 1, 1]
    rows = [f"n{i};{count:,}".replace(",", gap) for i, count in enumerate(counts)][::step]
    assert data.read_popularity("\n".join(["item;views", *rows]).encode()).counts.tolist() == counts


@pytest.mark.parametrize(("codec", "name"), [("cp1251", "Новости"), ("cp932", "天気予報")])
def test_a_foreign_code_page_is_asked_for(codec, name):
    file = f"item,count\n{name},5\nb,2\n".encode(codec)
    with pytest.raises(data.Ambiguous) as caught:
        data.read_popularity(file)
    (answer,) = (choice for label, choice in caught.value.choices.items() if name in label)
    assert data.read_popularity(file, **answer).items == (name, "b")


def test_an_assumed_encoding_is_noted():
    assert "Windows-1252" in data.read_stations(STATIONS.encode("cp1252")).notes[0]
