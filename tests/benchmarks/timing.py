"""How work is timed."""

import multiprocessing
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import districts
import numpy as np
import shapes
from sunclad.core.steps import finish


def cpu_seconds():
    return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))


def measured(prepare, *arguments):
    """(answer, seconds, CPU seconds, added MB) of the work that `prepare` returns, in a process of its own."""

    def child(pipe):
        work = prepare(*arguments)
        resident = int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()
        Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
        start, cpu = time.perf_counter(), cpu_seconds()
        answer = work()
        seconds, cpu = time.perf_counter() - start, cpu_seconds() - cpu
        peak_kb = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
        pipe.send((answer, seconds, cpu, (peak_kb * 1024 - resident) / 1e6))

    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(target=child, args=(theirs,))
    process.start()
    theirs.close()
    result = ours.recv()
    process.join()
    return result


def timed(steps):
    """The answer, the seconds in all and those of the longest step."""
    times = [time.perf_counter()]
    answer = finish(steps, lambda _: times.append(time.perf_counter()))
    times.append(time.perf_counter())
    return answer, times[-1] - times[0], np.diff(times).max()


def command_seconds(polygons, grid_m, light, weather):
    """`sunclad analyse` with its files, less the same on one small wall, which is its start-up."""

    def seconds(faces):
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder, "model.obj")
            model.write_text(districts.obj_text(faces))
            flags = f"--up z --unit m --grid {grid_m} --ground 0 --no-preview".split()
            flags += [f"--{name}={value}" for name, value in light.items()]
            command = [sys.executable, "-c", "from sunclad.addon.cli import main; main()", "analyse", model, *flags]
            start = time.perf_counter()
            subprocess.run(
                [*command, "--weather", weather, "--out", Path(folder, "out")], check=True, capture_output=True
            )
            return time.perf_counter() - start

    return seconds(polygons) - seconds(shapes.wall(2, 2))
