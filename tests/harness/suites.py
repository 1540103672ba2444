# SPDX-License-Identifier: GPL-2.0-only
"""Run the suites of a make target, two at a time, and add up their results."""
import argparse
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from xml.etree import ElementTree

from .host import OUTPUT, ROOT, HarnessError
from .kernels import kernel


@dataclass(frozen=True)
class Suite:
    name: str
    arguments: tuple[str, ...]
    kernel: str | None = None


def system(name: str, *options: str, title: str = "", tests: str = "tests/system") -> Suite:
    return Suite(title or name, (*tests.split(), "--kernel", name, *options), name)


LINT = Suite("lint", ("tests/lint",), "6.12-debug")
PIPE_TESTS = " ".join(f"tests/system/test_{name}.py" for name in ("picture", "power", "requests"))
# The longest come first.
TARGETS = {
    "test": [system("6.12-debug"), system("6.12"), system("newest"), system("6.1"), LINT,
             system("newest", "--own-pipe", title="own-pipe", tests=PIPE_TESTS),
             Suite("host", ("tests/host",))],
    "test-armhf": [system("6.1-armhf")],
    "test-long": [
        system("6.12-debug", "--long", "-rP", title="long-stress",
               tests="tests/system/test_stress.py tests/system/test_zz_leaks.py"),
        system("6.12", "--long", title="long-faults", tests="tests/system/test_faults.py"),
        Suite("sabotage", ("tests/sabotage",), "6.12")],
    "lint": [LINT],
}
NO_TESTS = 5  # pytest's exit status


def run_suite(suite: Suite, only: str | None) -> tuple[int, int]:
    """Returns how many tests passed and failed. A skipped test counts as failed."""
    log, report = OUTPUT / f"{suite.name}.log", OUTPUT / f"{suite.name}.xml"
    report.unlink(missing_ok=True)
    print(f"{suite.name}: running; the log is {log.relative_to(ROOT)}", flush=True)
    start = time.monotonic()
    with open(log, "w") as out:
        status = subprocess.run(
            [sys.executable, "-B", "-m", "pytest", "-v", "--tb=short", "-p", "no:cacheprovider",
             f"--junitxml={report}", *suite.arguments, *(("-k", only) if only else ())],
            cwd=ROOT, stdin=subprocess.DEVNULL, stdout=out, stderr=subprocess.STDOUT).returncode

    cases = list(ElementTree.parse(report).iter("testcase")) if report.exists() else []
    failed = sum(any(child.tag in ("failure", "error", "skipped") for child in case)
                 for case in cases)
    passed = len(cases) - failed
    if status and not failed and not (only and status == NO_TESTS):
        failed = 1
    if failed:
        print("\n".join(line for line in log.read_text().splitlines() if " PASSED " not in line))
    print(f"{suite.name}: {passed} passed and {failed} failed in {time.monotonic() - start:.0f} s",
          flush=True)
    return passed, failed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=list(TARGETS))
    parser.add_argument("--kernel", help="run just the system tests, on this kernel")
    parser.add_argument("--only", help="run the tests whose names match, as pytest -k")
    options = parser.parse_args()
    suites = [system(options.kernel)] if options.kernel else TARGETS[options.target]

    # One build at a time: each takes all cores.
    for suite in suites:
        if suite.kernel:
            kernel(suite.kernel)

    OUTPUT.mkdir(exist_ok=True)
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda suite: run_suite(suite, options.only), suites))
    passed, failed = map(sum, zip(*results))
    print(f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except HarnessError as error:
        sys.exit(str(error))
