"""Handing cases out in batches, a few at a time, and keeping each answer as it comes."""

import math
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

from pilefem.inputs.messages import refusal
from pilefem.study.batch import ERROR, Batch, Collector, Row
from pilefem.study.inputs.cases import CaseList
from pilefem.study.storage.checkpoint import Checkpoint, Gap
from pilefem.study.workers.pools import ClusterPool, LocalPool, log
from pilefem.study.workers.processes import TRIES, WorkerDied

Pool = LocalPool | ClusterPool

_LARGEST_BATCH = 20_000


class _Span(NamedTuple):
    """Cases `start` up to `stop`, and how many workers have died on them."""

    start: int
    stop: int
    deaths: int = 0


def try_first(pool: Pool, rows: Mapping[int, Row]) -> list[Batch]:
    """Solve a few of these cases on one worker, which also leaves the solver compiled for the others.

    Raises `InputError` for a slip in the study.
    """
    # If it is one of these variants that crashes, the case itself must do.
    for tried in (rows, rows, {}):
        answered: SimpleQueue[Any] = SimpleQueue()
        pool.submit("trial", tried).add_done_callback(answered.put)
        if not (futures := _arrivals(answered, 8.0)):
            log.info("Trying a first case. If the solver must be compiled, this takes a while.")
        while not futures:
            futures = _arrivals(answered, 0.5)
        try:
            return list(pool.result(futures[0]))
        except WorkerDied as error:
            how = error
    raise refusal(f"a worker died on every first case ({how}); try the case alone with `pilefem run`")


def solve_gaps(
    pool: Pool,
    cases: CaseList,
    checkpoint: Checkpoint,
    gaps: Sequence[Gap],
    warm: bool,
    progress: Callable[[int], None],
) -> None:
    """`progress` is told the number of cases left, at least twice a second.

    Unless the pool is `warm` from a trial, one case goes first, so that the solver is compiled on one worker only.
    """
    waiting = deque(_Span(*gap) for gap in gaps)
    left = sum(stop - start for start, stop in gaps)
    in_hand: dict[Any, _Span] = {}
    answered: SimpleQueue[Any] = SimpleQueue()
    size = 1
    while left:
        progress(left)
        # Twice as many as there are workers, so that none waits. Batches shrink at the end, so that all end together.
        slots = 2 * pool.size() if warm else 1
        while waiting and len(in_hand) < slots:
            start, end, deaths = waiting.popleft()
            stop = min(end, start + (1 if deaths else min(size, math.ceil(left / slots))))
            if stop < end:
                waiting.appendleft(_Span(stop, end, deaths))
            future = pool.submit("batch", start, cases.rows(start, stop), 2 * pool.batch_seconds)
            in_hand[future] = _Span(start, stop, deaths)
            future.add_done_callback(answered.put)
        batches = []
        try:
            for future in _arrivals(answered, 0.5):
                start, stop, deaths = in_hand.pop(future)
                try:
                    batch, seconds = pool.result(future)
                except WorkerDied as error:
                    # Its cases go out again one by one, to find out whether one of them is to blame.
                    if deaths + 1 < TRIES or stop - start > 1:
                        waiting.appendleft(_Span(start, stop, deaths + 1))
                    else:
                        batches.append(_crashed(start, cases.rows(start, stop)[0], error))
                    continue
                batches.append(batch)
                warm = True
                if batch.stop < stop:
                    waiting.appendleft(_Span(batch.stop, stop))
                count = batch.stop - start
                fitting = int(count * pool.batch_seconds / max(seconds, 1e-6))
                size = max(1, min(fitting, max(size, 8 * count), _LARGEST_BATCH))
        finally:
            checkpoint.add(batches)
        left -= sum(batch.stop - batch.start for batch in batches)


def _arrivals(answered: SimpleQueue[Any], seconds: float) -> list[Any]:
    futures = []
    with suppress(Empty):
        futures.append(answered.get(timeout=seconds))
        while True:
            futures.append(answered.get_nowait())
    return futures


def _crashed(number: int, row: Row, how: WorkerDied) -> Batch:
    collector = Collector(number)
    collector.add(row, ERROR, f"a worker died on this case {TRIES} times ({how})", {})
    return collector.batch()
