"""A site's typical year from PVGIS, the European Commission's solar service."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from ..errors import InputError
from ..steps import Steps, stage
from .read import read_weather
from .series import Site
from .site import place_label

PVGIS_URL = "https://re.jrc.ec.europa.eu/api/v5_3"
_POLL_S = 0.02
_RETRY_WAITS_S = (1.0, 3.0)
_USUAL_S = 8  # only paces the progress bar
_BUSY = ("429", "529")  # too many requests; overloaded
_LATER = "Try again later, or load a weather file."
_FAILURES = {
    "429": f"PVGIS is getting too many requests from your network. {_LATER}",
    "529": f"PVGIS is overloaded. {_LATER}",
    "timeout": f"PVGIS did not answer in time. {_LATER}",
    "unreachable": "PVGIS cannot be reached. Check your internet connection and proxy, or load a weather file.",
    "certificate": "PVGIS's security certificate could not be verified, as happens behind some company networks. "
    "Download the typical year in a browser, and load that file.",
}


def pvgis_steps(site: Site, cache_dir: str | Path, base_url: str = PVGIS_URL, timeout_s: float = 60) -> Steps[Path]:
    """The file for `read_weather(path, site)`, from the cache if it is there. Closing the steps stops the download."""
    latitude, longitude = f"{site.latitude:.3f}", f"{site.longitude:.3f}"
    cached = Path(cache_dir) / f"pvgis_{latitude}_{longitude}.csv"
    if _is_typical_year(cached):
        return cached
    url = f"{base_url.rstrip('/')}/tmy?lat={latitude}&lon={longitude}&outputformat=csv"
    try:
        cached.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache_dir, ignore_cleanup_errors=True) as scratch:
            answer = Path(scratch) / cached.name
            outcome = yield from stage(_with_retries(url, answer, timeout_s), 0, 0.95)
            if outcome != "200":
                raise InputError(_FAILURES.get(outcome) or _refusal(site, outcome, answer))
            if not _is_typical_year(answer):
                raise InputError(
                    f"PVGIS's answer is not a whole typical year; a network's sign-in page can cause this. {_LATER}"
                )
            answer.replace(cached)
    except OSError as error:
        raise InputError(
            f"The download to {cache_dir} failed ({error.strerror}). Load a weather file instead."
        ) from None
    return cached


def _is_typical_year(path: Path) -> bool:
    try:
        return read_weather(path).is_full_year
    except InputError:
        return False


def _with_retries(url: str, target: Path, timeout_s: float) -> Steps[str]:
    started = time.monotonic()
    outcome = yield from _request(url, target, timeout_s, started)
    for wait_s in _RETRY_WAITS_S:
        if outcome not in _BUSY:
            break
        until = time.monotonic() + wait_s
        while time.monotonic() < until:
            time.sleep(_POLL_S)
            yield _progress(started)
        outcome = yield from _request(url, target, timeout_s, started)
    return outcome


def _request(url: str, target: Path, timeout_s: float, started: float) -> Steps[str]:
    """What fetch.py printed."""
    command = [sys.executable, "-I", str(Path(__file__).with_name("fetch.py")), url, str(target), str(timeout_s)]
    no_console = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    deadline = time.monotonic() + timeout_s
    with subprocess.Popen(
        [*command, *_bundled_certificates()],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        creationflags=no_console,
    ) as child:
        try:
            while time.monotonic() < deadline:
                with suppress(subprocess.TimeoutExpired):
                    child.wait(_POLL_S)
                    return child.communicate()[0].strip() or "unreachable"
                yield _progress(started)
            return "timeout"
        finally:
            child.kill()


def _bundled_certificates() -> list[str]:
    """Blender's Python finds no system certificates on macOS and some Linuxes, and ships certifi's for that."""
    spec = find_spec("certifi")
    bundle = Path(spec.origin).with_name("cacert.pem") if spec and spec.origin else None
    return [str(bundle)] if bundle and bundle.is_file() else []


def _progress(started: float) -> float:
    elapsed = time.monotonic() - started
    return elapsed / (elapsed + _USUAL_S)


def _refusal(site: Site, status: str, answer: Path) -> str:
    """PVGIS explains a bad request in JSON."""
    try:
        message = " ".join(str(json.loads(answer.read_bytes())["message"]).split())[:200].rstrip(".")
    except (ValueError, KeyError, TypeError, RecursionError):
        return f"PVGIS answered with error {status}. {_LATER}"
    if "over the sea" in message.lower():
        return (
            f"PVGIS takes {place_label(site)} to be over the sea. Check the coordinates, or move them a little inland."
        )
    cure = "Check the coordinates, or load a weather file." if status == "400" else _LATER
    return f'PVGIS gave no year for {place_label(site)}: "{message}". {cure}'
