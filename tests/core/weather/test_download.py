import json
import os
import shutil
import socket
import ssl
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
from station import SITE, table_text, truth
from sunclad.core import InputError
from sunclad.core.steps import finish
from sunclad.core.weather import download
from sunclad.core.weather.download import pvgis_steps
from sunclad.core.weather.read import read_weather

HEAD = "Latitude (decimal degrees): 46.000\nLongitude (decimal degrees): 11.000\nIrradiance Time Offset (h): 0.5\n"
ROWS = table_text(truth(), stamp_min=-90, dates="%Y%m%d:%H%M").partition("\n")[2]
YEAR = HEAD + "time(UTC),G(h),Gb(n),Gd(h),T2m,WS10m\n" + ROWS + "\nT2m: 2-m air temperature\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        status, body = self.server.answers.pop(0)
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def local_only(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setattr(download, "_RETRY_WAITS_S", (0.05, 0.05))


@pytest.fixture
def serve():
    servers = []

    def start(*answers, tls=None):
        server = HTTPServer(("127.0.0.1", 0), Handler)
        server.answers, server.asked = list(answers), []
        server.url = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}/api"
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        servers.append(server)
        return server

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture
def silent():
    """A socket that takes connections and never answers."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener, f"http://127.0.0.1:{listener.getsockname()[1]}"


def test_a_year_is_fetched_once_with_no_thread(serve, tmp_path):
    server = serve((200, YEAR))
    threads = set()
    path = finish(pvgis_steps(SITE, tmp_path / "new", server.url), lambda _: threads.add(threading.active_count()))
    assert threads == {threading.active_count()}
    assert np.array_equal(read_weather(path, SITE).times, truth().index)
    assert finish(pvgis_steps(SITE, tmp_path / "new", server.url)) == path
    assert server.asked == ["/api/tmy?lat=46.000&lon=11.000&outputformat=csv"]
    assert list(path.parent.iterdir()) == [path]


def test_a_damaged_cache_is_fetched_again_and_a_busy_service_is_asked_again(serve, tmp_path):
    (tmp_path / "pvgis_46.000_11.000.csv").write_text(YEAR[:5000])
    server = serve((429, ""), (529, ""), (200, YEAR))
    assert finish(pvgis_steps(SITE, tmp_path, server.url)).read_text() == YEAR


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ([(400, json.dumps({"message": "Location over the sea. Please, select another location"}))], "inland"),
        ([(400, json.dumps({"message": "lat: Incorrect value."}))], '"lat: Incorrect value"'),
        ([(429, "")] * 3, "too many requests"),
        ([(529, "")] * 3, "overloaded"),
        ([(500, "<html>")], "error 500"),
        ([(200, "<html>Sign in to the guest network</html>")], "not a whole typical year"),
        ([(200, YEAR[:200_000])], "not a whole typical year"),
    ],
)
def test_errors_are_explained_and_nothing_is_cached(serve, tmp_path, answers, message):
    with pytest.raises(InputError, match=message):
        finish(pvgis_steps(SITE, tmp_path, serve(*answers).url))
    assert not list(tmp_path.iterdir())


def test_silence_times_out(silent, tmp_path):
    with pytest.raises(InputError, match="in time"):
        finish(pvgis_steps(SITE, tmp_path, silent[1], timeout_s=0.5))


def test_a_refused_connection(tmp_path):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="cannot be reached"):
            finish(pvgis_steps(SITE, tmp_path, f"http://127.0.0.1:{unheard.getsockname()[1]}"))


def test_closing_the_steps_hangs_up(silent, tmp_path):
    listener, url = silent
    listener.settimeout(30)
    steps = pvgis_steps(SITE, tmp_path, url)
    next(steps)
    connection, _ = listener.accept()
    with connection:
        connection.settimeout(30)
        assert connection.recv(4096).startswith(b"GET")
        steps.close()
        assert connection.recv(4096) == b""
    assert not list(tmp_path.iterdir())


def test_a_proxy_is_honoured(serve, silent, tmp_path, monkeypatch):
    proxy = serve((200, YEAR))
    monkeypatch.setenv("http_proxy", proxy.url.removesuffix("/api"))
    finish(pvgis_steps(SITE, tmp_path, silent[1], timeout_s=30))
    assert proxy.asked[0].startswith(silent[1])


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_certificates_are_checked(serve, tmp_path, monkeypatch):
    command = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=test"
    subprocess.run(
        [*command.split(), "-addext", "subjectAltName=IP:127.0.0.1"], cwd=tmp_path, check=True, capture_output=True
    )
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "cert", tmp_path / "key")
    server = serve((200, YEAR), tls=tls)
    with pytest.raises(InputError, match="certificate"):
        finish(pvgis_steps(SITE, tmp_path, server.url))
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "cert"))
    assert finish(pvgis_steps(SITE, tmp_path, server.url)).read_text() == YEAR
