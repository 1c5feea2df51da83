#!/usr/bin/env python3
"""Measure what probfp adds to a user's build: the figures of docs/performance.md.

Each case of benches/cases is compiled on its own, from a crate outside the checkout. With --pacal,
the paper's three ranges are also timed in PaCAL, beside `cargo bench`.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

PROJECT = Path(__file__).resolve().parent.parent
PROBFP = f"probfp = {{ path = {json.dumps(str(PROJECT))} }}"
YARDSTICK = 'syn = { version = "3", features = ["full"] }\nquote = "1"\nhalf = "2"'
OPTIMISED = "[profile.dev.build-override]\nopt-level = 3"
FUNCTIONS = 100
REBUILDS = 7

# Attribute items, parameters and body; `{k}` makes each copy a different program.
KERNELS = [
    (
        "x ~ normal(0, 30), y ~ normal(0, 30), output = 0.0..=200.0, precision = f16",
        "x: f32, y: f32",
        "(x * x + y * y + {k}.0).sqrt()",
    ),
    (
        "x ~ normal(0, 2), output = -1.0..=200.0",
        "x: f32",
        "0.5 * x * (1.0 + (0.797_884_6 * (x + 0.044_715 * x * x * x)).tanh()) + {k}.0",
    ),
    (
        "xs ~ uniform(-1, 1), output = 0.0..=200.0, precision = f16",
        "xs: [f32; 16]",
        "xs.iter().map(|x| x * x).sum::<f32>() + {k}.0",
    ),
    (
        "a ~ lognormal(0, 1), b ~ uniform(1, 2), max_overflow = 1e-6, precision = f16",
        "a: f32, b: f32",
        "if a > b {{ a / b }} else {{ a * b + {k}.0 }}",
    ),
]


TWENTY_OPERATIONS = """
#[probfp::prob_range(x ~ uniform(-1, 1), y ~ normal(0, 1), output = -99.0..=99.0, precision = f16)]
pub fn twenty(x: f32, y: f32) -> f32 {
    (0..5).fold(0.0, |sum, k| (sum * x + y) * 0.5 - k as f32)
}
"""

# Each term, and then its quantiles, as PaCAL computes them: in real arithmetic.
PACAL = """
import functools, operator, time
from pacal import UniformDistr as U
for name, term in [
    ("quotient", lambda: U(10, 15.5) / U(0.97, 2)),
    ("sum8", lambda: functools.reduce(operator.add, [U(1, 2) for _ in range(8)])),
    ("mul8", lambda: functools.reduce(operator.mul, [U(-3, 3) for _ in range(8)])),
]:
    start = time.perf_counter()
    law = term()
    ends = law.quantile(5e-5), law.quantile(1 - 5e-5)
    print("timed", name, time.perf_counter() - start, *ends)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def cargo(crate: Path, verb: str, *, cache: bool = True, succeeds: bool = True) -> Run:
    environment = os.environ | {
        "CARGO_TARGET_DIR": str(crate / "target"),
        "PROBFP_CACHE": "on" if cache else "off",
    }
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(
            ["cargo", *verb.split()], cwd=crate, env=environment, stdout=log, stderr=log
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        log.seek(0)
        output = log.read()
    if (status == 0) != succeeds:
        raise SystemExit(f"{output}\nunexpected result of `cargo {verb}` in {crate}")
    return Run(seconds, usage.ru_maxrss / 1024, output)


def cold_build(crate: Path, dependencies: str) -> float:
    (crate / "src").mkdir(parents=True)
    (crate / "src/lib.rs").touch()
    package = '[package]\nname = "user"\nedition = "2024"\n[workspace]\n'
    (crate / "Cargo.toml").write_text(f"{package}[dependencies]\n{dependencies}\n")
    cargo(crate, "fetch")
    return cargo(crate, "build").seconds


def cases(file: str) -> dict[str, str]:
    """Each annotated function of a file by name, behind the file's imports and helpers."""
    text = (PROJECT / "benches/cases" / file).read_text()
    imports = "".join(re.findall(r"^use [^\n]*\n|^fn .*?^}\n", text, re.M | re.S))
    functions = re.finditer(r"^#\[prob_range.*?pub fn (\w+).*?^}\n", text, re.M | re.S)
    return {function[1]: imports + function[0] for function in functions}


def added_by(crate: Path, source: str, *, succeeds: bool = True) -> Run:
    """What the attribute adds to `cargo check` with the cache off, and the peak of memory."""

    def check(text: str, succeeds: bool) -> Run:
        (crate / "src/lib.rs").write_text(text)
        return cargo(crate, "check", cache=False, succeeds=succeeds)

    bare = re.sub(r"#\[prob_range\(.*?\)\]\n", "", source, flags=re.S)
    baseline = min(check(bare, True) for _ in range(3))
    checked = min(check(source, succeeds) for _ in range(3 if succeeds else 1))
    return checked._replace(seconds=max(0.0, checked.seconds - baseline.seconds))


def true_contracts(crate: Path, file: str, profile: str) -> None:
    runs = {name: added_by(crate, source) for name, source in cases(file).items()}
    seconds = [run.seconds for run in runs.values()]
    print(f"{profile}: " + ", ".join(f"{name} {run.seconds:.3f}" for name, run in runs.items()))
    print(
        f"  a true contract adds {statistics.median(seconds):.3f} s (median), "
        f"{max(seconds):.2f} s (most); {max(run.megabytes for run in runs.values()):.0f} MB at most"
    )


def giving_up(crate: Path) -> None:
    for name, source in cases("undecidable.rs").items():
        run = added_by(crate, source, succeeds=False)
        assert "cannot tell" in run.output, run.output
        print(f"giving up on {name}: {run.seconds:.1f} s, {run.megabytes:.0f} MB")


def generated_test(crate: Path) -> None:
    (crate / "src/lib.rs").write_text(TWENTY_OPERATIONS)
    seconds = re.findall(r"1 passed.*finished in ([\d.]+)s", cargo(crate, "test --lib").output)
    print(f"generated test of 20 operations: {seconds[0]} s")


def beside_pacal(python: str) -> None:
    ours = cargo(PROJECT, "bench --bench engine").output
    theirs = subprocess.run([python, "-c", PACAL], text=True, capture_output=True, check=True)
    for name, seconds, low, high in re.findall(r"^timed (\S+) (\S+) (\S+) (\S+)", theirs.stdout, re.M):
        own, ends = re.findall(rf"^{name} +(\S+) +(.*)", ours, re.M)[0]
        print(
            f"{name}: probfp {own} s {ends}, PaCAL {float(seconds):.3f} s "
            f"[{float(low):.5g}, {float(high):.5g}]: {float(seconds) / float(own):.0f} times"
        )


def rebuild(crate: Path, annotated: bool) -> float:
    source = ""
    for k in range(FUNCTIONS):
        items, parameters, body = KERNELS[k % len(KERNELS)]
        source += f"#[probfp::prob_range({items})]\n" if annotated else ""
        source += f"pub fn kernel_{k}({parameters}) -> f32 {{\n    {body.format(k=k)}\n}}\n"
    times = []
    for edit in range(REBUILDS + 1):
        # The edit also moves every function down by a line.
        unrelated = f"pub fn unrelated() -> u32 {{ {edit} }}" + "\n" * (edit + 1)
        (crate / "src/lib.rs").write_text(unrelated + source)
        times.append(cargo(crate, "build").seconds)
    return min(times[1:])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pacal", metavar="PYTHON", help="an interpreter that can import pacal")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        user, optimised = folder / "user", folder / "optimised"
        theirs, ours = cold_build(folder / "yardstick", YARDSTICK), cold_build(user, PROBFP)
        print(f"cold build: {ours:.1f} s, {ours / theirs:.2f} times syn + quote + half")
        added = rebuild(user, annotated=True) - rebuild(user, annotated=False)
        print(f"rebuild of {FUNCTIONS} annotated functions: {added:.2f} s more than without")
        cargo(user, "add half")
        generated_test(user)
        true_contracts(user, "kernels.rs", "default profile")
        true_contracts(user, "large.rs", "large kernels, default profile")
        giving_up(user)
        seconds = cold_build(optimised, f'half = "2"\n{PROBFP}\n{OPTIMISED}')
        print(f"cold build with the optimised engine, and half: {seconds:.1f} s")
        true_contracts(optimised, "kernels.rs", "optimised engine")
    if arguments.pacal:
        beside_pacal(arguments.pacal)


if __name__ == "__main__":
    main()
