"""Long work beside Python's threads, signals and forks.

Each case runs in a process of its own, so that a deadlock fails one test.
"""

import contextvars
import functools
import math
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import multiexp

# Only a deadlock takes this many seconds.
PATIENCE = 300

MEASURE = np.random.default_rng(1).random((2, 50_000))
CUBE = 3.0 * np.indices((5, 5, 5)).reshape(3, -1).T
LONG_WORK = {
    "family": lambda: multiexp.legendre(5000),
    "discrete": lambda: multiexp.discrete(1000, *MEASURE),
    "fit": lambda: multiexp.fit("gaussian", 1e-2, 1e7, 1e-9),
    "gauss": lambda: multiexp.gauss(math.exp, 3000, 0, 1),
    "grid": lambda: multiexp.molecular_grid([6] * 125, CUBE),
    "batches": lambda: multiexp.Grid([6] * 125, CUBE),
}
SHORT_WORK = {
    "family": lambda: multiexp.laguerre(30),
    "discrete": lambda: multiexp.discrete(9, *multiexp.rule(100)),
    "fit": lambda: multiexp.fit("slater", 1, 30, 1e-6),
    "gauss": lambda: multiexp.gauss(math.exp, 9, 0, 1),
    "grid": lambda: multiexp.molecular_grid([6, 8], CUBE[:2], 1)[1],
    "batches": lambda: multiexp.Grid([6, 8], CUBE[:2], 1).w,
    "shells": lambda: multiexp.shells(75, "O"),
}


def isolated(case, *arguments, threads=""):
    words = [sys.executable, Path(__file__), case.__name__, *arguments]
    environment = os.environ | {"RAYON_NUM_THREADS": threads}
    subprocess.run(words, env=environment, timeout=PATIENCE, check=True)


def other_threads_run(name):
    # With so long an interval, only a release of the GIL lets the other thread in.
    sys.setswitchinterval(PATIENCE)
    ticks = []

    def tick():
        while True:
            ticks.append(None)
            time.sleep(0.001)

    threading.Thread(target=tick, daemon=True).start()
    before = len(ticks)
    LONG_WORK[name]()
    assert len(ticks) > before + 3


def ctrl_c_stops_the_work(name):
    start = time.process_time()
    LONG_WORK[name]()
    whole = time.process_time() - start

    # The timer counts processor time, so the load on the machine does not matter.
    signal.signal(signal.SIGPROF, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_PROF, whole / 10)
    start = time.process_time()
    with pytest.raises(KeyboardInterrupt):
        LONG_WORK[name]()
    time.sleep(whole)
    assert time.process_time() - start < 0.7 * whole
    SHORT_WORK[name]()


@pytest.mark.parametrize("name", LONG_WORK)
@pytest.mark.parametrize("case", [other_threads_run, ctrl_c_stops_the_work])
def test_long_work_yields(case, name):
    isolated(case, name, threads="1")


def ctrl_c_reaches_a_function_that_blocks():
    def f(x):
        threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()
        time.sleep(2 * PATIENCE)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        multiexp.gauss(f, 5, 0, 1)


def short_work(name):
    return np.array(SHORT_WORK[name]())


def a_forked_child_gets_the_same():
    expected = [short_work(name) for name in SHORT_WORK]
    # One fork comes in the midst of another thread's work.
    busy = threading.Thread(target=LONG_WORK["family"])
    for prepare in [lambda: None, busy.start]:
        prepare()
        with multiprocessing.get_context("fork").Pool(2) as pool:
            results = pool.map(short_work, SHORT_WORK)
        assert all(map(np.array_equal, results, expected))


def threads_and_nested_calls_get_the_same():
    def work(_):
        @functools.cache
        def factor():
            return multiexp.gauss(math.exp, 1, 0, 1)[1][0]

        return multiexp.gauss(lambda x: factor() * x, 5, 0, 1)

    expected = work(None)
    with ThreadPoolExecutor(8) as pool:
        assert all(np.array_equal(rule, expected) for rule in pool.map(work, range(16)))


@pytest.mark.parametrize("threads", ["1", "4"])
@pytest.mark.parametrize(
    "case",
    [
        ctrl_c_reaches_a_function_that_blocks,
        a_forked_child_gets_the_same,
        threads_and_nested_calls_get_the_same,
    ],
)
def test_nothing_deadlocks(case, threads):
    isolated(case, threads=threads)


def test_the_function_runs_on_the_calling_thread_in_its_context():
    variable = contextvars.ContextVar("weight")
    variable.set(3.0)
    threads = set()

    def f(x):
        threads.add(threading.get_ident())
        return variable.get()

    assert multiexp.gauss(f, 1, 0, 1)[1] == pytest.approx(3.0, rel=1e-15)
    assert threads == {threading.get_ident()}


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
