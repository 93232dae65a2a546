"""Judge the stop rule on the long histories of tests/foam/histories. It takes a minute.

The rule's constants are chosen on the `development` half. docs/performance.md reports the other.

    python benchmarks/stop_rule.py [development|test]
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from long_histories import TOLERANCE, half, replay

if __name__ == "__main__":
    replays = {name: replay(name) for name in half(sys.argv[1] if sys.argv[1:] else "test")}
    for name, each in replays.items():
        print(
            f"{name}: {each.start}, {each.verdict.status} after {each.iterations} "
            f"({each.needed} needed), error {each.error.max():.2%}, stated {each.stated.max():.2%}"
        )
    converged = [each for each in replays.values() if each.verdict.status == "converged"]
    wrong = sum(each.error.max() > TOLERANCE for each in converged)
    print(f"called converged: {len(converged)} of {len(replays)}; over the tolerance: {wrong}")
    covered = sum((each.error <= each.stated).sum() for each in replays.values())
    worst = max((each.error / each.stated).max() for each in replays.values())
    print(f"stated errors that cover the real one: {covered} of {3 * len(replays)}")
    print(f"the greatest real error over the stated one: {worst:.2f}")
    warm = [each for each in replays.values() if each.is_steady_warm_start]
    ratio = sum(each.iterations for each in warm) / sum(each.needed for each in warm)
    print(f"{len(warm)} steady warm starts: iterations run over those needed {ratio:.2f}")
