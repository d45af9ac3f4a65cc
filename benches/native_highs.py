"""Measures native HiGHS on one LP file: native_highs.py FILE SECONDS ABSOLUTE_GAP."""

import json
import re
import resource
import sys
import time
from pathlib import Path

import highspy


def peak_megabytes() -> float:
    # Linux's ru_maxrss starts at the parent process's peak, which hides a smaller one.
    status = Path("/proc/self/status")
    if status.exists() and (peak := re.search(r"VmHWM:\s*(\d+)", status.read_text())):
        return int(peak[1]) / 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def measure(path: str, seconds: float, absolute_gap: float) -> dict[str, object]:
    """Leaves out Python's own memory, and the time to read the file."""
    before = peak_megabytes()
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("time_limit", seconds)
    highs.setOptionValue("mip_rel_gap", 1e-4)
    highs.setOptionValue("mip_abs_gap", absolute_gap)
    highs.readModel(path)
    plans: list[float] = []
    highs.cbMipImprovingSolution.subscribe(lambda _: plans.append(time.perf_counter()))
    began = time.perf_counter()
    highs.run()
    ended = time.perf_counter()
    proofs = {highspy.HighsModelStatus.kOptimal: "optimal", highspy.HighsModelStatus.kInfeasible: "infeasible"}
    status = proofs.get(highs.getModelStatus(), "feasible" if plans else "unknown")
    return {
        "status": status,
        "objective": highs.getObjectiveValue() if status in ("optimal", "feasible") else None,
        "first": min([*plans, ended]) - began,
        "seconds": ended - began,
        "megabytes": peak_megabytes() - before,
    }


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]))))
