"""Times Lockstep on each workload, beside Hatari in its exact mode if that is installed.

Each emulator runs a workload twice, for a short and a long time. The difference leaves out the boot.
The runs take turns, and the least CPU time of several rounds counts. Both compute every pixel and sample.
"""
import argparse
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

BOOT_FRAMES = 600
GREETING, CRASH = "workload running", "crashed"  # from workload.inc, and from the built-in ROM
STE_ROM_SIZE = 256 * 1024


class Workload(NamedTuple):
    name: str
    machine: str
    disk: Path | None
    greets: bool = True


class Run(NamedTuple):
    seconds: float
    megabytes: float


Command = Callable[[Workload, Path, int], list[str]]


def workloads(build: Path) -> list[Workload]:
    disks = build / "tests/benchmark"
    on_st = ("overscan", "spectrum", "processor", "samples")
    return [*(Workload(name, "st", disks / f"{name}.msa") for name in on_st),
            Workload("blitter", "ste", disks / "blitter.msa"),
            Workload("idle", "st", None, greets=False),
            Workload("demo", "ste", Path("demo/demo_disk.msa"), greets=False)]


def lockstep(build: Path) -> Command:
    def command(workload: Workload, rom: Path, frames: int) -> list[str]:
        return [str(build / "lockstep"), "--headless", "--no-config", "--natfeats", "--ram", "1m",
                "--machine", workload.machine, "--tos", str(rom), "--frames", str(frames)]
    return command


def hatari(workload: Workload, rom: Path, frames: int) -> list[str]:
    exact = ("--patch-tos off --cpu-exact on --compatible on --timer-d off --fast-boot off --fastfdc off "
             "--video-timing ws3 --spec512 1 --borders on --frameskips 0 --sound 48000")
    unattended = ("--statusbar off --drive-led off --confirm-quit off --alert-level fatal --log-level fatal "
                  "--natfeats on --benchmark")
    return ["hatari", *exact.split(), *unattended.split(), "--memsize", "1",
            "--machine", workload.machine, "--tos", str(rom), "--run-vbls", str(frames)]


def peak_megabytes(process: int) -> float:
    """Asked of the living process, because the figure that wait4() gives includes this script's memory."""
    try:
        found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text())
    except OSError:
        return 0
    return int(found[1]) / 1024 if found else 0


def run(command: list[str], workload: Workload) -> Run:
    with tempfile.TemporaryDirectory() as home, tempfile.TemporaryFile() as output:
        environment = dict(os.environ, SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy", HOME=home,
                           XDG_CONFIG_HOME=home, XDG_DATA_HOME=home, XDG_STATE_HOME=home)
        before = os.times()
        disk = ["--disk-a", str(workload.disk)] if workload.disk else []
        with subprocess.Popen(command + disk, env=environment, stdin=subprocess.DEVNULL, stdout=output,
                              stderr=output) as child:
            megabytes = 0.0
            while child.poll() is None:
                megabytes = max(megabytes, peak_megabytes(child.pid))
                time.sleep(0.02)
        after = os.times()
        output.seek(0)
        said = output.read().decode(errors="replace")
    if child.returncode != 0 or CRASH in said or (workload.greets and GREETING not in said):
        sys.exit("\n".join([f"{command[0]} did not run {workload.name}", *said.splitlines()[:5]]))
    seconds = after.children_user + after.children_system - before.children_user - before.children_system
    return Run(seconds, megabytes)


def measure(emulators: list[Command], workload: Workload, rom: Path, frames: int, rounds: int) -> list[Run]:
    """For each emulator, the time of `frames` frames after the boot."""
    runs = [[[run(command(workload, rom, length), workload) for length in (BOOT_FRAMES, BOOT_FRAMES + frames)]
             for command in emulators] for _ in range(rounds)]
    results = []
    for pairs in zip(*runs):
        short, long = min(pair[0] for pair in pairs), min(pair[1] for pair in pairs)
        results.append(Run(max(long.seconds - short.seconds, 0.01), long.megabytes))
    return results


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--tos", type=Path, help="another ROM, for the model that its size suits")
    parser.add_argument("--tos-ste", type=Path, help="the STE's ROM, when --tos gives the ST's")
    parser.add_argument("--frames", type=int, default=4000)
    parser.add_argument("--rounds", type=int, default=2)
    parser.add_argument("only", nargs="*", help="the workloads to run; all unless given")
    arguments = parser.parse_args()
    for rom in (arguments.tos, arguments.tos_ste):
        if rom and not rom.is_file():
            parser.error(f"{rom}: no such file")
    names = [workload.name for workload in workloads(arguments.build)]
    for name in set(arguments.only) - set(names):
        parser.error(f"{name} is not one of the workloads: {', '.join(names)}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    roms = {"st": Path("roms/rom_st.img"), "ste": arguments.tos_ste or Path("roms/rom_ste.img")}
    if arguments.tos:
        roms["ste" if arguments.tos.stat().st_size >= STE_ROM_SIZE else "st"] = arguments.tos
    emulators = [lockstep(arguments.build), *([hatari] if shutil.which("hatari") else [])]
    print(f"Frames per CPU second over {arguments.frames} frames. ST: {roms['st']}; STE: {roms['ste']}")
    peer_heading = f"{'Hatari':>10}{'MB':>6}{'ratio':>8}" if len(emulators) > 1 else "  (no Hatari here)"
    print(f"{'workload':<12}{'Lockstep':>10}{'MB':>6}{peer_heading}")

    ratios = []
    for workload in workloads(arguments.build):
        if arguments.only and workload.name not in arguments.only:
            continue
        results = measure(emulators, workload, roms[workload.machine], arguments.frames, arguments.rounds)
        row = "".join(f"{arguments.frames / seconds:10.0f}{megabytes:6.1f}" for seconds, megabytes in results)
        if len(results) > 1:
            ratios.append(results[1].seconds / results[0].seconds)
            row += f"{ratios[-1]:8.2f}"
        print(f"{workload.name:<12}{row}", flush=True)
    if ratios:
        print(f"{'geometric mean':<44}{statistics.geometric_mean(ratios):8.2f}")


if __name__ == "__main__":
    main()
