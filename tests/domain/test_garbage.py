"""A server frees what it has worked out, once that is replaced."""

import gc
import weakref

from unhas_pipeline.domain.garbage import making_rows, remembered


class Thing:
    calls = 0

    @remembered
    def double(self, number):
        self.calls += 1
        return 2 * number


def test_a_result_is_worked_out_once_and_goes_with_its_object():
    thing = Thing()
    assert [thing.double(1), thing.double(2), thing.double(1), thing.calls] == [2, 4, 2, 2]
    gone = weakref.ref(thing)
    del thing
    assert gone() is None


def test_reading_a_large_file_again_frees_the_copies_before():
    copies = []
    for _ in range(3):
        gc.collect(0)
        with making_rows():
            copy = Thing()
            copy.rows = [[copy] for _ in range(300_000)]
        copies.append(weakref.ref(copy))
    assert [each() for each in copies] == [None, None, copy]
