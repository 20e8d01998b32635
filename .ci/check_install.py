"""Install pack in a new environment outside the checkout, and use it as an office would.

With no argument it installs a freshly built wheel; with `git`, the last commit from a git URL.
It needs only the standard library, so any supported Python can run it.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
OUTPUTS = ("plan.json", "placements.csv", "report.xlsx", "report.html")
SUMMARIES = ("summary.csv", "summary.xlsx", "index.html")


def check_install(place: Path, from_git: bool) -> None:
    scripts = place / "environment" / ("Scripts" if os.name == "nt" else "bin")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["PACK_CACHE_DIR"] = str(place / "cache")

    def run(program: str, *arguments: str | Path) -> None:
        print("$", program, *arguments, flush=True)
        subprocess.run([scripts / program, *arguments], cwd=place, env=environment, check=True)

    venv.create(scripts.parent, with_pip=True)
    pip = ("python", "-m", "pip", "--quiet", "--disable-pip-version-check")
    if from_git:
        run(*pip, "install", f"git+{CHECKOUT.as_uri()}")
    else:
        run(*pip, "wheel", "--no-deps", CHECKOUT)
        run(*pip, "install", *place.glob("*.whl"))

    (place / "inbox").mkdir()
    shutil.copy(CHECKOUT / "sample_data" / "sample.xlsx", place / "inbox")
    run("pack", "--version")
    run("pack", "plan", "inbox/sample.xlsx", "--time-limit", "1")
    require(place / "plans" / "sample", OUTPUTS)
    run("pack", "check", "plans/sample/plan.json")
    run("pack", "report", "plans/sample/plan.json", "--lang", "zh", "--quiet", "--output", "again")
    require(place / "again", OUTPUTS[1:])
    run("pack", "batch", "inbox", "--solver", "heuristic", "--output", "batch")
    require(place / "batch", SUMMARIES)
    require(place / "batch" / "sample", OUTPUTS)
    run("pack", "template", "empty.xlsx")
    require(place, ("empty.xlsx",))


def require(folder: Path, names: tuple[str, ...]) -> None:
    for path in (folder / name for name in names):
        if not path.is_file() or not path.stat().st_size:
            sys.exit(f"{path} was not written")


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["git"]):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        check_install(Path(folder), from_git=sys.argv[1:] == ["git"])
    print(f"The installation works on Python {sys.version.split()[0]}.")
