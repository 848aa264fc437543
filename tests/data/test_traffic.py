import pytest

from caching_kit import data


def read(text, **arguments):
    result = data.read_popularity(text.encode(), **arguments)
    return dict(zip(result.items, result.counts.tolist(), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "download_count,project\n1,b\n3,a\n",
        "rank,id,Title,Page views\n1,70,a,3\n2,80,b,1\n",
        "item,count\na,1\nb,1.0\na,2e0\nc,0\n",
        "item,count\na,3\nb,1\nGrand total,4\n",
        "item,count\nTotal,4\na,3\nb,1\n,4\n",
        "a,3\nb,1\n",
        "time\turl\tstatus\tbytes\n1\ta\t200\t9\n2\tb\t200\t7\n3\ta\t304\t0\n4\ta\t200\t9\n",
        "userId,movieId,rating\n1,a,5\n1,b,4\n2,a,3\n3,a,3\n",
        "a\nb\na\na\n",
        "url\na\nb\na\na\n",
        '{"a": 3, "b": 1}',
        '["a", "b", "a", "a"]',
        '[["a", 3], ["b", 1]]',
        '{"a": {"views": 3}, "b": {"views": 1}}',
        '// synthetic\n{"counts": {"a": 3, "b": 1}}',
    ],
)
def test_counts_and_logs(text):
    assert read(text) == {"a": 3, "b": 1}


@pytest.mark.parametrize(
    ("text", "answer", "counts"),
    [
        ("7\n7\n2\n", {"item": False, "count": "column 1"}, [7, 7, 2]),
        ("7\n7\n2\n", {"item": "column 1", "count": False}, [2, 1]),
        ("item,views,plays\na,9,4\nb,8,2\n", {"count": "plays"}, [4, 2]),
        ("item,score\na,9\nb,8\n", {"count": "score"}, [9, 8]),
        ("item,size\na,9\nb,8\nc,7\n", {"count": "size"}, [9, 8, 7]),
        ("100,a\n101,b\n102,a\n", {"count": False}, [2, 1]),
        ("url,title\n/a,x\n/b,x\n", {"item": "title"}, [2]),
        ("item;count\na;12.000\nb;3.000\n", {"decimal": ","}, [12000, 3000]),
        ("item;count\na;12.000\nb;3.000\n", {"decimal": "."}, [12, 3]),
        ("thing\na\nb\na\n", {"header_line": 1}, [2, 1]),
        ("video,3\nsong,1\n", {"header_line": 0}, [3, 1]),
        ('{"may": [["a", 3], ["b", 1]], "june": [["a", 5], ["b", 2]]}', {"key": "june"}, [5, 2]),
    ],
)
def test_a_choice_settles_the_question(text, answer, counts):
    with pytest.raises(data.Ambiguous) as caught:
        read(text)
    assert answer in caught.value.choices.values()
    assert list(read(text, **answer).values()) == counts


def test_commas_in_a_single_column_are_not_delimiters():
    assert read("title\nYes, no\nYes, no\nUp, down\n") == {"Yes, no": 2, "Up, down": 1}
    assert list(read("views\n12,345\n1,234\n56\n").values()) == [12345, 1234, 56]


def test_names_stay_as_written():
    assert list(read("item,count\n007,4\n7,3\nA,2\na,1\n")) == ["007", "7", "A", "a"]


def test_an_item_called_total_is_kept_with_a_note():
    result = data.read_popularity(b"item,count\na,9\ntotal,2\n")
    assert result.items == ("a", "total")
    assert "If it is a total" in result.notes[0]


def test_lines_are_counted_past_a_line_break_in_a_name():
    result = data.read_popularity(b'item,count\n"a\nb",9\nc,-1\nd,1,234\ne,2\n')
    assert [rows.lines for rows in result.skipped.values()] == [(5,), (4,)]
    assert "losing the top items" in result.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("item,count\na,0.75\nb,0.25\n", "line 2 is not a whole number"),
        ("item,count\na,1e99\n", "too large"),
        ("item,count\n" + "a,9000000000000000\n" * 1100, "add up to more"),
        ("item,views\na,1.2M\nb,950\nc,900\n", "“1.2M” on line 2 is abbreviated"),
        ("item,views\na,many\nb,few\nc,900\n", "not a number, as on line 2: “many”"),
        ('item,count\n"a,5\nb,4\n"c",3\n', "quotation mark on line 2"),
        ('{"a": 3, "a": 1}', "occurs twice"),
    ],
    ids=range(7),
)
def test_refusals(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)
