#!/usr/bin/env python3
"""Halves and doubles each constant of src/tuning.rs, and prints how far the results on real surveys move.

    python3 scripts/sensitivity.py FOLDER [CONSTANT ...]
    python3 scripts/sensitivity.py FOLDER --figures      # only the figures, with no constant changed

FOLDER holds ble-tetam, powder-utah, powder-tracks, ble-flat and wifi-floors, which docs/survey-accuracy.md and
docs/buildings.md describe. RSSI_LOCATE names a program built with the feature `tuning`. Without it, one is built.
"""

import csv
import io
import itertools
import os
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

CHECKOUT = Path(__file__).resolve().parent.parent


class Figure(NamedTuple):
    median_m: float
    rmse_m: float
    percent_inside: float
    percent_ok: float


Figures = dict[str, Figure]
Suite = Callable[["Runs"], Figures]


class Runs:
    """The program under one setting of the constants."""

    def __init__(self, program: str, data: Path, scratch: Path, factors: dict[str, float]) -> None:
        self.program, self.data, self.scratch = program, data, scratch
        self.env = os.environ | {f"TUNE_{name}": str(factor) for name, factor in factors.items()}
        self.env["RSSI_LOCATE"] = program

    def call(self, *words: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run(words, env=self.env, cwd=self.data, capture_output=True, text=True, check=True)

    def scored(self, command: str, site: str, part: str, *flags: str | Path, readings: Path | None = None) -> Figure:
        return self.figure(command, *tables(site, part, readings), *flags)

    def figure(self, *words: str | Path) -> Figure:
        done = self.call(self.program, *words)
        median, rmse, inside = re.findall(r" ([\d.]+) +([\d.]+) +([\d.]+) %$", done.stderr.split("RMSE")[1], re.M)[0]
        statuses = [row["status"] for row in csv.DictReader(io.StringIO(done.stdout))]
        return Figure(float(median), float(rmse), float(inside), 100 * statuses.count("ok") / len(statuses))

    def model(self, site: str, part: str, sigma_a: str) -> Path:
        path = self.scratch / f"{site}.json"
        path.write_text(self.call(self.program, "calibrate", *tables(site, part), "--sigma-a", sigma_a).stdout)
        return path

    def with_fault(self, part: str, change: Callable[[dict[str, str]], float]) -> Path:
        """The readings with a simulated change to each."""
        rows = list(csv.DictReader((self.data / part / "readings.csv").read_text().splitlines()))
        path = self.scratch / "changed.csv"
        with path.open("w", newline="") as file:
            writer = csv.DictWriter(file, rows[0].keys())
            writer.writeheader()
            writer.writerows(row | {"rssi": f"{float(row['rssi']) + change(row):.2f}"} for row in rows)
        return path


def tables(site: str, part: str, readings: Path | None = None) -> list[str | Path]:
    found = readings or f"{part}/readings.csv"
    return ["--anchors", f"{site}/anchors.csv", "--readings", found, "--truth", f"{part}/truth.csv"]


# The site, its calibration, σ_a, the later log, and the flags that this needs.
SITES = [
    ("ble-tetam", "ble-tetam", "0.1", "ble-tetam/tracks", ["--window", "1"]),
    ("powder-tracks", "powder-tracks/calibration", "3", "powder-tracks/next-week", []),
]


def fixes(runs: Runs) -> Figures:
    figures = {}
    for site, calibration, sigma_a, log, flags in SITES:
        given: list[str | Path] = [*flags, "--model", runs.model(site, calibration, sigma_a)]
        figures[f"{site}, locate"] = runs.scored("locate", site, log, *given)
        faults: dict[str, Callable[[dict[str, str]], float]] = {
            "weak": lambda _: -10,
            "drifted": lambda row: random.Random(row["anchor"]).gauss(0, 4),
            "blocked": lambda row: -20 * (random.Random(row["anchor"] + row["time"][:10]).random() < 0.08),
        }
        for name, change in faults.items():
            figures[f"{site}, {name}"] = runs.scored("locate", site, log, *given, readings=runs.with_fault(log, change))
    return figures


def tracks(runs: Runs) -> Figures:
    figures = {}
    for site, calibration, sigma_a, log, flags in SITES:
        given: list[str | Path] = [*flags, "--model", runs.model(site, calibration, sigma_a)]
        figures[f"{site}, track"] = runs.scored("track", site, log, *given)
        figures[f"{site}, causal"] = runs.scored("track", site, log, *given, "--causal")
    return figures


def rough(runs: Runs) -> Figures:
    return {f"{site}, rough": runs.scored("locate", site, site) for site in ["ble-tetam", "powder-utah"]}


def transmitters(runs: Runs) -> Figures:
    walk, figures = runs.data / "powder-tracks/walk", {}
    header, *rows = (walk / "readings.csv").read_text().splitlines()
    walks = [list(group) for _, group in itertools.groupby(rows, lambda row: row.split(",")[0])]
    for name, part in {"all": slice(None), "sparse": slice(0, None, 100), "short": slice(600, 1200)}.items():
        path = runs.scratch / "walk.csv"
        path.write_text("\n".join([header, *(row for rows in walks for row in rows[part])]))
        figures[f"find, {name}"] = runs.figure("find", "--readings", path, "--truth", walk / "truth.csv")
    return figures


def buildings(runs: Runs) -> Figures:
    flat: list[str | Path] = [*tables("ble-flat", "ble-flat"), "--site", "ble-flat/site.geojson", "--window", "1"]
    model = runs.model("wifi-floors", "wifi-floors/calibration", "0")
    return {
        "ble-flat, locate": runs.figure("locate", *flat),
        "ble-flat, track": runs.figure("track", *flat),
        "ble-flat, causal": runs.figure("track", *flat, "--causal"),
        "wifi-floors": runs.scored("locate", "wifi-floors", "wifi-floors/test", "--model", model),
    }


# Which results each section of src/tuning.rs can change.
SUITES: dict[str, list[Suite]] = {
    "The likelihood": [fixes],
    "Buildings": [buildings],
    "Statuses": [fixes],
    "Tracking": [tracks],
    "Learning": [fixes],
    "A model from a log": [rough],
    "Finding": [transmitters],
}


def constants() -> dict[str, list[Suite]]:
    found = {}
    suites: list[Suite] = []
    for line in (CHECKOUT / "src/tuning.rs").read_text().splitlines():
        suites = next((suites for title, suites in SUITES.items() if line.startswith(f"    // {title}")), suites)
        if name := re.fullmatch(r"    (\w+): [\d.e-]+,", line):
            found[name[1]] = suites
    return found


def largest_changes(usual: Figures, changed: Figures) -> str:
    """In the RMSE, as a percentage of itself, and in the two shares, in points."""
    changes = [
        [100 * (new.rmse_m / usual[name].rmse_m - 1) for name, new in changed.items()],
        [new.percent_inside - usual[name].percent_inside for name, new in changed.items()],
        [new.percent_ok - usual[name].percent_ok for name, new in changed.items()],
    ]
    return " | ".join(f"{max(column, key=abs):+.1f}" for column in changes)


def main(data: Path, names: list[str], scratch: Path) -> None:
    program = os.environ.get("RSSI_LOCATE")
    if not program:
        subprocess.run(["cargo", "build", "--release", "--features", "tuning"], cwd=CHECKOUT, check=True)
    program = str(Path(program or CHECKOUT / "target/release/rssi-locate").resolve())
    usual = Runs(program, data, scratch, {})
    if names == ["--figures"]:
        every: list[Suite] = [fixes, tracks, rough, transmitters, buildings]
        for suite in every:
            for name, (median, rmse, inside, ok) in suite(usual).items():
                print(f"{name:50} {median:7.2f} / {rmse:7.2f} m, {inside:5.1f} % inside, {ok:5.1f} % ok", flush=True)
        return
    known: Figures = {}
    done: set[Suite] = set()
    print("| Constant | Halved: error, % | inside | ok | Doubled: error, % | inside | ok |")
    for name, suites in constants().items():
        if names and name not in names:
            continue
        for suite in set(suites) - done:
            known |= suite(usual)
            done.add(suite)
        scaled = [Runs(program, data, scratch, {name: factor}) for factor in (0.5, 2)]
        cells = [largest_changes(known, {k: v for it in suites for k, v in it(runs).items()}) for runs in scaled]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 2 or not Path(sys.argv[1]).is_dir():
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).resolve(), sys.argv[2:], Path(folder))
