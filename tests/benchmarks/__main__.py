"""Run the benchmarks that are named, or all of them. Exits 1 if a target is missed."""

import importlib
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

available = sorted(path.stem.removeprefix("bench_") for path in HERE.glob("bench_*.py"))
if unknown := set(sys.argv[1:]) - set(available):
    sys.exit(f"No benchmark is called {', '.join(unknown)}. There are: {', '.join(available)}.")

missed = []
for name in sys.argv[1:] or available:
    print(f"\n== {name}", flush=True)
    if not importlib.import_module(f"bench_{name}").main():
        missed.append(name)
print(f"\nTargets missed in: {', '.join(missed)}" if missed else "\nAll targets met.")
sys.exit(bool(missed))
