"""Ranks of 12 × 10 matrices over GF(256): batched table look-ups against galois."""

from timeit import repeat

import galois
import numpy as np

from caching_kit.coding import Field

TARGET = 500
BATCH, SAMPLE = 20_000, 40  # galois takes one matrix a call, so a sample is enough


def main() -> bool:
    matrices = np.random.default_rng(1).integers(256, size=(BATCH, 12, 10), dtype=np.uint8)
    matrices[::7, :, 3] = matrices[::7, :, 0]  # so that the ranks are not all the same
    field, sample = Field(256), galois.GF(256)(matrices[:SAMPLE])

    def galois_ranks():
        return [np.linalg.matrix_rank(matrix) for matrix in sample]

    # This also lets galois compile before it is timed.
    agree = field.rank(matrices)[:SAMPLE].tolist() == galois_ranks()
    ours = min(repeat(lambda: field.rank(matrices), number=1, repeat=7)) / BATCH
    theirs = min(repeat(galois_ranks, number=1, repeat=7)) / SAMPLE
    print(
        f"Rank of a 12 × 10 matrix over GF(256): {ours * 1e6:.1f} µs in a batch of {BATCH:,}, "
        f"galois {theirs * 1e6:,.0f} µs: {theirs / ours:,.0f}× faster (target {TARGET}×). "
        f"The ranks {'agree' if agree else 'DIFFER'}."
    )
    return agree and theirs / ours >= TARGET


if __name__ == "__main__":
    raise SystemExit(0 if main() else 1)
