# SPDX-License-Identifier: GPL-2.0-only
"""Cases that do not run everywhere, since CI has no time for every chip on every kernel."""
import pytest


def marked(mark, cases):
    return [pytest.param(*(case if isinstance(case, tuple) else (case,)), marks=mark)
            for case in cases]


def once(cases):
    """On the main kernel alone."""
    return marked(pytest.mark.once, cases)


def sampled(cases, sample):
    """The sample runs on the main kernel, and the rest in `make test-long`."""
    return [*once(sample), *marked(pytest.mark.long,
                                   [case for case in cases if case not in sample])]
