"""conformance.py BUILD: runs WLCS's input tests, and lists each that does not pass with its reason."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

TESTS = ("Pointer*:RelativePointer.*:ClientSurfaceEventsTest.*:*/TouchTest.*:*InputCombinations.*:"
         "XdgShellStableSubsurfaces/*:TouchInputSubsurfaces/*")


def ask_about_wlcs(option):
    return subprocess.check_output(["pkg-config", option, "wlcs"], text=True).strip()


build = Path(sys.argv[1])
lines = Path(__file__).with_name("wlcs-exceptions.txt").read_text().splitlines()
reasons = dict(line.split(": ", 1) for line in lines if not line.startswith("#"))
runner = ask_about_wlcs("--variable=test_runner")
version = ask_about_wlcs("--modversion")
least = 376 if tuple(map(int, version.split(".")[:2])) >= (1, 7) else 375
with tempfile.TemporaryDirectory() as folder:
    log = subprocess.run([runner, build / "lib/inputwire-wlcs.so", f"--gtest_filter={TESTS}"],
                         env={**os.environ, "XDG_RUNTIME_DIR": folder}, timeout=300, text=True,
                         stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False).stdout

runs = log.split("Global test environment tear-down")[0].split("[ RUN      ] ")[1:]
passed = unexplained = 0
for run in runs:
    name = run.split()[0]
    missing = re.search(r"Missing extension: (\w+)", run)
    if not missing and "[       OK ]" in run:
        passed += 1
    elif missing and missing[1] in reasons:
        print(f"skipped {name}: needs {missing[1]}. {reasons[missing[1]]}")
    elif name in reasons:
        print(f"failed {name}: {reasons[name]}")
    else:
        unexplained += 1
        print(f"FAILED {run}")
print(f"{passed} of {len(runs)} tests of WLCS {version} pass")
sys.exit(0 if passed >= least and not unexplained else 1)
