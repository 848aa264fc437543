"""libcachesim, as an independent replay and as a baseline for speed."""

import libcachesim
import numpy as np

# Its own binary format, which it reads fastest, and which carries the future for Belady's rule.
RECORD = np.dtype([("time", "<u4"), ("item", "<u8"), ("size", "<u4"), ("next", "<i8")])


def write_trace(path, requests):
    trace, coming = np.zeros(len(requests), RECORD), {}
    following = []
    for time, item in reversed(list(enumerate(requests.tolist(), start=1))):
        following.append(coming.get(item, -1))
        coming[item] = time
    trace["item"], trace["size"], trace["next"] = requests + 1, 1, following[::-1]
    trace.tofile(path)


def hits(policy, path, cache):
    kind = {"lru": libcachesim.LRU, "fifo": libcachesim.FIFO, "belady": libcachesim.Belady}[policy]
    reader = libcachesim.TraceReader(
        str(path),
        libcachesim.TraceType.ORACLE_GENERAL_TRACE,
        libcachesim.ReaderInitParam(ignore_obj_size=True),
    )
    miss_ratio, _ = kind(cache_size=int(cache), hashpower=17).process_trace(reader)
    return round((1 - miss_ratio) * (path.stat().st_size // RECORD.itemsize))
