"""The branch-free lists of the coasting engine, against NumPy's boolean indexing."""

import numba
import numpy as np

from propellers.ring.engines.fast.coasting.packing import append, count_lanes, load_words


def test_append_keeps_the_chosen_lanes_in_order():
    @numba.jit
    def keep_by_every_mask(words, kept):
        count = 0
        for lanes in range(256):
            append(kept, count, load_words(words, 8 * lanes), lanes)
            count += count_lanes(lanes)
        return count

    words, kept = np.arange(8 * 256, dtype=np.uint32), np.zeros(8 * 256, np.uint32)
    chosen = np.unpackbits(np.arange(256, dtype=np.uint8), bitorder="little").astype(bool)
    assert kept[: keep_by_every_mask(words, kept)].tolist() == words[chosen].tolist()
