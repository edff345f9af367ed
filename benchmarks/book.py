"""Time a whole build from cold caches, compiling included.

python benchmarks/book.py [SCALE [DIR]]

The book is thrown away unless DIR is given.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

if __name__ == "__main__":
    scale = sys.argv[1] if len(sys.argv) > 1 else "quick"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        out = Path(sys.argv[2]) if len(sys.argv) > 2 else folder / "book"
        cold = {"URCORE_CACHE": str(folder / "cache"), "NUMBA_CACHE_DIR": str(folder / "kernels")}
        command = [sys.executable, "-m", "urcore", "build", "--scale", scale, "--out", str(out)]
        start = time.perf_counter()
        subprocess.run(command, env=os.environ | cold, check=True)
        taken = time.perf_counter() - start
        chapters = json.loads((out / "run.json").read_text())["chapters"]
    print("| Chapter | Seconds | Peak memory, MB |\n|---|---|---|")
    for chapter, run in chapters.items():
        print(f"| `{chapter}` | {run['seconds']:.0f} | {run['peak_memory_mb']} |")
    print(f"| Whole build, with HTML and PDF | {taken:.0f} | |")
