"""Times the command against NumPy and against itself. Every figure is a ratio within this run."""

import csv
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from baseline import WORKLOADS, Array
from lobes import chart, growth

HERE = Path(__file__).resolve().parent
BINARY = Path(sys.argv[1]).resolve()
ROUNDS = 15
RELEASE = "34c8f5c"
BENT = ["simulate", "orbital-rey-1", "--set", "tool.stiffness=8", "--set", "tool.flute_length=1.5", "--hole", "--json"]
KIENZLE = 'type: "kienzle", kc11: 1900, mc: 0.2, kf11: 750, mf: 0.45, kc_rake: 1'


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def once(*arguments: str, threads: int = 1, binary: Path = BINARY) -> Run:
    """The whole process, from its start to its end."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as said:
        start = time.perf_counter()
        command = [str(binary), *arguments, "--threads", str(threads)]
        process = subprocess.Popen(command, stdout=output, stderr=said)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            said.seek(0)
            sys.exit(f"failed: {command}\n{said.read()}")
        output.seek(0)
        return Run(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6, output.read())


def best(*jobs: Callable[[], Run], rounds: int = ROUNDS) -> list[Run]:
    """The fastest run of each job. They take turns, so that a busy moment hits all alike."""
    runs = [[job() for job in jobs] for _ in range(rounds)]
    return [min(own) for own in zip(*runs)]


def script(text: str, *arguments: str, threads: int = 1) -> Callable[[], Run]:
    def job() -> Run:
        Path("job.rhai").write_text(text)
        return once("run", "job.rhai", *arguments, threads=threads)

    return job


def workload(name: str, old: str = "", new: str = "") -> str:
    text = (HERE / f"{name}.rhai").read_text()
    assert old in text
    return text.replace(old, new)


def report(what: str, figure: str, goal: str = "") -> None:
    print(f"| {what} | {figure} | {goal} |", flush=True)


def against_numpy() -> None:
    for (name, sweep), goal in zip(WORKLOADS.items(), [25, 50, 2]):

        def in_numpy(sweep: Callable[[], float] = sweep) -> Run:
            start = time.perf_counter()
            result = sweep()
            return Run(time.perf_counter() - start, 0, str(result))

        ours, theirs = best(script(workload(name)), in_numpy)
        error = 100 * abs(float(ours.output) / float(theirs.output) - 1)
        if error > 1:
            sys.exit(f"{name}: {ours.output} is not NumPy's {theirs.output}")
        times = f"{ours.seconds:.3f} s against {theirs.seconds:.2f} s; results {error:.2f} % apart"
        report(f"`{name}.rhai` against NumPy", f"{theirs.seconds / ours.seconds:.1f}× faster ({times})", f"{goal}×")


def per_element() -> None:
    """Counts the engaged elements of one tooth over a revolution, which is what the engine works out."""
    cuts = {
        "milling": ("mill", '"process.radial_depth": 6, "process.feed_per_tooth": 0.05', "process.feed_per_tooth", 0.05, 2000, 360),
        "orbital": ("orbit", '"process.hole_diameter": 11.1, "process.axial_feed": 0.013', "process.axial_feed", 0.013, 200, 360),
        "drill": ("drill", '"tool.point_angle": 118, "tool.helix_angle": 30, "process.feed": 0.2', "process.feed", 0.2, 400_000, 1),
    }
    for name, (model, values, path, feed, rows, steps) in cuts.items():
        start = workload(name).split("let runs")[0] + f"let one = {model}.variant(#{{ {values} }});"
        sweep = f'sweep(one, #{{ "{path}": linspace({feed}, {feed * 1.001}, {rows}) }});'
        (run,) = best(script(f"{start} {sweep} let e = edge(one); print(sum(e.engaged[e.tooth == 0]));"))
        report(f"Time per engaged element, {name}", f"{1e9 * run.seconds / (rows * steps * float(run.output)):.1f} ns")
    report("A bare loop of `kienzle`'s two powers, per chip", timed_in("cutforce-api", " ns"))


def timed_in(crate: str, unit: str) -> str:
    """What a crate's own benchmark prints."""
    test = ["cargo", "test", "--quiet", "--release", "-p", crate, "--lib", "--", "--ignored", "--nocapture"]
    output = subprocess.run(test, cwd=HERE, check=True, capture_output=True, text=True).stdout
    return next(line for line in output.splitlines() if line.endswith(unit) or f"{unit} " in line)


def threads() -> None:
    text = workload("milling", "0.1, 25", "0.1, 400")
    one, two = best(script(text), script(text, threads=2), rounds=7)
    assert one.output == two.output
    report(f"Two threads against one, on a sweep of {one.seconds:.1f} s", f"{one.seconds / two.seconds:.2f}× faster", "1.8×")


def plugins() -> None:
    for name, language in [("in_rhai", "rhai"), ("in_rust", "rust"), ("in_c", "c")]:
        once("plugin", "new", name, "--lang", language)
    subprocess.run(["cargo", "build", "--quiet", "--release", "--target-dir", "target"], cwd="in_rust", check=True)
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-o", "libin_c.so", "in_c.c", "-lm"], cwd="in_c", check=True)
    folders = {"in_rust": "in_rust/target/release", "in_rhai": "in_rhai/plugins", "in_c": "in_c"}
    ratios: dict[str, list[str]] = {law: [] for law in folders}
    for name in WORKLOADS:
        before, after = workload(name).split("law: #{")
        text = f"{before}law: #{{ {KIENZLE} }}{after.split('}', 1)[1]}"
        jobs = [script(text.replace("kienzle", law), "--plugins", folder) for law, folder in folders.items()]
        built_in, *others = best(script(text), *jobs)
        for law, run in zip(folders, others):
            assert math.isclose(float(run.output), float(built_in.output), rel_tol=1e-9)
            ratios[law].append(f"{run.seconds / built_in.seconds:.2f}× {name}")
    report("A Rust plugin against the same law built in", ", ".join(ratios["in_rust"]), "1.2×")
    report("A Rhai law against the same law built in", ", ".join(ratios["in_rhai"]), "4×")
    report("A C plugin that calls `pow` for each chip", ", ".join(ratios["in_c"]))


def hole(thickness: float, *more: str) -> Callable[[], Run]:
    settings = ["--set", "law=c45", "--set", f"workpiece.thickness={thickness}", *more]
    return lambda: once("simulate", "orbital-rey-1", "--hole", "--json", *settings)


def holes() -> None:
    shallow, deep = best(hole(19), hole(190))
    machining = json.loads(shallow.output)["hole"]["time_s"]
    report("The 19 mm orbital hole against machining it", f"{machining / shallow.seconds:.0f}× faster", "200×")
    report(
        "Ten times the depth",
        f"{deep.seconds / shallow.seconds:.1f}× the time, {deep.megabytes / shallow.megabytes:.2f}× the memory",
        "12×",
    )
    bent = ("--set", "tool.stiffness=8", "--set", "resolution={elements: 30, steps: 36}")
    shallow, deep = best(hole(10, *bent), hole(100, *bent), rounds=3)
    report(
        "Ten times the depth, flexible tool",
        f"{deep.seconds / shallow.seconds:.1f}× the time, {deep.megabytes / shallow.megabytes:.2f}× the memory",
        "12×",
    )


def scaling() -> None:
    few, many = best(script(workload("drill")), script(workload("drill", "0.3, 40", "0.3, 400")), rounds=7)
    report("Ten times the rows", f"{many.seconds / few.seconds:.1f}× the time", "12×")
    report("A sweep of a million rows", f"{many.megabytes:.0f} MB", "300 MB")
    ratios = []
    for name in WORKLOADS:
        coarse, fine = best(script(workload(name)), script(workload(name, "elements: 100", "elements: 1000")), rounds=7)
        ratios.append(f"{fine.seconds / coarse.seconds:.1f}× {name}")
    report("Ten times the elements", ", ".join(ratios), "12×")


def recordings() -> None:
    """Synthetic: idle, cut, idle, in three channels."""
    for rows in [1_000_000, 10_000_000]:
        with open(f"{rows}.csv", "w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["Time [s]", "Fx [N]", "Fy [N]", "Fz [N]"])
            for row in range(rows):
                force = f"{500 * (0.2 < row / rows < 0.8) + 9 * math.sin(row / 7):.3f}"
                writer.writerow([f"{row / 1e5:.5f}", force, force, force])
    short, long = best(lambda: once("measure", "1000000.csv"), lambda: once("measure", "10000000.csv"), rounds=2)
    report(
        "Reading 10 million rows against 1 million", f"{long.seconds / short.seconds:.1f}× the time, {long.megabytes:.0f} MB", "10×, 1 GB"
    )


def lobes() -> None:
    def ours(speeds: str, threads: int = 1) -> Callable[[], Run]:
        return lambda: once("lobes", "milling-benchmark", "--speeds", speeds, "--limit", "0:10", "--json", threads=threads)

    def in_numpy() -> Run:
        """A twentieth of the speeds, times 20."""
        start = time.perf_counter()
        chart(np.linspace(5000, 25000, 20))
        return Run(20 * (time.perf_counter() - start), 0, "")

    own, theirs = best(ours("5000:25000:400"), in_numpy, rounds=7)
    for point in json.loads(own.output)["points"][::10]:
        if point["limit"]:
            below, above = growth(point["spindle_speed_rpm"], point["limit"] * np.array([0.985, 1.015]), 240)
            if not below < 1 < above:
                sys.exit(f"the limit is not within 1.5 % at {point}")
    report(
        "Lobes at 400 speeds against NumPy",
        f"{theirs.seconds / own.seconds:.0f}× faster ({own.seconds:.2f} s against {theirs.seconds:.1f} s)",
        "20×",
    )
    many, shared, slow = best(ours("5000:25000:4000"), ours("5000:25000:4000", threads=2), ours("500:2500:400"), rounds=3)
    report(
        "Lobes: ten times the speeds; ten times the waves",
        f"{many.seconds / own.seconds:.1f}×; {slow.seconds / own.seconds:.1f}× the time",
        "12×",
    )
    report("Lobes: two threads against one", f"{many.seconds / shared.seconds:.2f}× faster", "1.8×")


def with_law(name: str, law: str) -> Callable[[], Run]:
    before, after = workload(name).split("law: #{")
    return script(f"{before}{law}{after.split('}', 1)[1]}")


def laws() -> None:
    merchant = 'law: #{ base: "merchant-drill-4142", zones: () }'
    kienzle, *others = best(script(workload("milling")), with_law("milling", merchant), with_law("milling", 'material: "C45"'))
    report(
        "`merchant` and `metal` against `kienzle`, in milling",
        " and ".join(f"{run.seconds / kienzle.seconds:.2f}×" for run in others) + " the time",
        "2×",
    )
    ratios = []
    for name in ["milling", "drill"]:
        plain, oxley = best(with_law(name, merchant), with_law(name, 'material: "C45", law: #{ type: "oxley" }'), rounds=5)
        ratios.append(f"{oxley.seconds / plain.seconds:.1f}× {name}")
    report("`oxley`, with its table and temperatures, against `merchant`", ", ".join(ratios), "5×")
    report("One solution of Oxley's theory", timed_in("cutforce-oxley", "µs"), "50 µs")


def against_release() -> None:
    """The first release is built beside this one."""
    source, old = BINARY.parent.parent / RELEASE, BINARY.parent.parent / RELEASE / "target/release/cutforce"
    if not old.exists():
        source.mkdir(exist_ok=True)
        subprocess.run(f"git archive {RELEASE} | tar x -C '{source}'", shell=True, cwd=HERE.parent, check=True)
        subprocess.run(["cargo", "build", "--quiet", "--release", "--target-dir", "target"], cwd=source, check=True)
    by_width, by_feed = '"process.radial_depth": linspace(1, 12, 40)', '"process.feed_per_tooth": linspace(0.02, 0.1, 25)'
    Path("apart.rhai").write_text(workload("milling", f"{by_width}, {by_feed}", f"{by_feed}, {by_width}"))
    jobs = [
        ("`drill.rhai`", ["run", str(HERE / "drill.rhai")], "1.8×"),
        ("`milling.rhai`", ["run", str(HERE / "milling.rhai")], "2×"),
        ("The same with the feed first", ["run", "apart.rhai"], ""),
        ("`orbital.rhai`", ["run", str(HERE / "orbital.rhai")], "1.3×"),
        ("A flexible tool's orbital hole", BENT, "8×"),
    ]
    for name, arguments, goal in jobs:
        ours, theirs = best(partial(once, *arguments), partial(once, *arguments, binary=old), rounds=3 if arguments is BENT else ROUNDS)
        error = apart(name, figures(ours), figures(theirs))
        report(f"{name} against the first release", f"{theirs.seconds / ours.seconds:.2f}× the speed; results {error:.3f} % apart", goal)


def skipped_orbits() -> None:
    """The first release overstates a flexible tool's peaks, so they are held against orbits that faces keep from being skipped."""
    layers = ", ".join(["{thickness: 1}"] * 19)
    runs = once(*BENT), once(*BENT, "--set", f"workpiece={{thickness: null, layers: [{layers}]}}")
    skipped, followed = (json.loads(run.output)["hole"]["max"] for run in runs)
    keys = ["torque_nm", "fx_n", "fy_n", "lateral_n"]
    error = apart("Skipped orbits", [skipped[key] for key in keys], [followed[key] for key in keys])
    report("Peaks of skipped orbits against followed ones", f"{error:.3f} % apart", "0.1 %")


def apart(name: str, ours: list[float], theirs: list[float]) -> float:
    """In percent, which must be within 0.1."""
    error = max(100 * abs(a / b - 1) for a, b in zip(ours, theirs, strict=True))
    if error > 0.1:
        sys.exit(f"{name}: the results are {error:.2f} % apart")
    return error


def figures(run: Run) -> list[float]:
    result = json.loads(run.output)
    if isinstance(result, float):
        return [result]
    hole = result["hole"]
    return [hole["energy_j"], hole["removed_volume_mm3"], hole["max"]["lateral_n"], *(point["diameter_mm"] for point in hole["profile"])]


def from_python() -> None:
    import cutforce

    def timed(work: Callable[[], float]) -> Callable[[], Run]:
        def job() -> Run:
            start = time.perf_counter()
            result = work()
            return Run(time.perf_counter() - start, 0, str(result))

        return job

    def drill() -> float:
        tool = {"type": "twist_drill", "diameter": 10, "web_thickness": 2.4, "chisel_edge_angle": 127}
        law = {"type": "kienzle", "kc11": 1900, "mc": 0.2, "kf11": 750, "mf": 0.45, "reference_rake": 6, "kc_rake": 1, "kf_rake": 2.5}
        model = cutforce.Model(
            {"tool": tool, "law": law, "process": {"type": "drilling", "cutting_speed": 120}, "workpiece": {"pilot_diameter": 3.2}}
        )
        over = {
            "tool.point_angle": np.linspace(100, 150, 50),
            "tool.helix_angle": np.linspace(15, 35, 50),
            "process.feed": np.linspace(0.05, 0.3, 40),
        }
        return float(cutforce.sweep(model, over).thrust_n.mean())

    @cutforce.law()
    def powers(h: Array, b: Array) -> tuple[Array, Array]:
        return 1900 * b * h**0.8, 750 * b * h**0.55

    def milling() -> float:
        tool = {"type": "end_mill", "diameter": 12, "teeth": 4, "helix_angle": 35}
        model = cutforce.Model(
            {"tool": tool, "law": {"type": "powers"}, "process": {"type": "milling", "cutting_speed": 100, "axial_depth": 10}}
        )
        over = {"process.radial_depth": np.linspace(1, 12, 40), "process.feed_per_tooth": np.linspace(0.02, 0.1, 25)}
        return float(cutforce.sweep(model, over)["max.lateral_n"].mean())

    ours, theirs = best(timed(drill), script(workload("drill")))
    assert math.isclose(float(ours.output), float(theirs.output), rel_tol=1e-9)
    report("`drill.rhai`'s 100,000 rows from Python", f"{ours.seconds / theirs.seconds:.2f}× the time", "1.2×")
    ours, theirs = best(timed(milling), timed(WORKLOADS["milling"]), rounds=3)
    assert math.isclose(float(ours.output), float(theirs.output), rel_tol=1e-2)
    report("A Python law in milling against NumPy", f"{theirs.seconds / ours.seconds:.1f}× faster", "5×")


PARTS: list[Callable[[], None]] = [
    against_numpy,
    per_element,
    threads,
    plugins,
    holes,
    scaling,
    recordings,
    lobes,
    laws,
    from_python,
    against_release,
    skipped_orbits,
]

with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    print("| What | Measured | Goal |\n|---|---|---|")
    for part in PARTS:
        if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
            part()
