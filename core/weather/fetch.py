"""One HTTP GET, run as a child process because Blender's Python cannot use threads safely.

Arguments: the address, the file for the body, the time-out in seconds, and optionally a file of further certificates.
Prints the HTTP status, or the kind of failure. It runs outside the package, so it imports only the standard library.
"""

import http.client
import ssl
import sys
import urllib.error
import urllib.request
from pathlib import Path

_MAX_BYTES = 10_000_000


def fetch(url: str, target: str, timeout_s: str, certificates: str | None = None) -> str:
    try:
        context = ssl.create_default_context()
        if certificates:
            context.load_verify_locations(certificates)
        request = urllib.request.Request(url, headers={"User-Agent": "Sunclad"})
        try:
            response = urllib.request.urlopen(request, timeout=float(timeout_s), context=context)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            Path(target).write_bytes(response.read(_MAX_BYTES))
            return str(response.status)
    except (OSError, ValueError, http.client.HTTPException) as error:
        cause = error.reason if isinstance(error, urllib.error.URLError) else error
        if isinstance(cause, ssl.SSLCertVerificationError):
            return "certificate"
        return "timeout" if isinstance(cause, TimeoutError) else "unreachable"


if __name__ == "__main__":
    print(fetch(*sys.argv[1:]))
