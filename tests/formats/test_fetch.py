"""Downloads, from a server on loopback that stands in for the real host."""

import gzip
import hashlib
import io
import pickle
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import tspkit as tk
from tests.formats.samples import TSPLIB
from tspkit.formats import _published
from tspkit.problems import Known

CONTENT = TSPLIB.encode()
INDEX = _published.index()
KNOWN = {"distance": Known(13, "optimal", "a table")}
ENTRY = _published.Entry(
    "set/kite.tsp", hashlib.sha256(CONTENT).hexdigest(), "me/data/c0ffee/kite.tsp", "a paper", KNOWN
)


@pytest.fixture
def server(monkeypatch, tmp_path):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.paths.append(self.path)
            self.send_response(server.status)
            self.send_header("Content-Length", len(server.content) + server.missing)
            self.end_headers()
            self.wfile.write(server.content)

        def log_message(self, *_):
            pass

    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.paths, server.status, server.content, server.missing = [], 200, CONTENT, 0
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    monkeypatch.setattr(_published, "_HOST", f"http://127.0.0.1:{server.server_port}")
    zipped = ENTRY._replace(file="zip/kite.tsp", location="me/data/c0ffee/all.zip!in/kite.tsp")
    monkeypatch.setattr(_published, "index", lambda: {"kite": ENTRY, "zip/kite": zipped})
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("TSPKIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("TSPKIT_DATA", str(tmp_path / "data"))
    yield server
    server.shutdown()
    server.server_close()


def test_one_download_serves_for_good(server, capfd):
    problem = tk.fetch("kite")
    assert tk.fetch("kite.tsp").dist.tolist() == problem.dist.tolist()
    assert server.paths == ["/me/data/c0ffee/kite.tsp"] and capfd.readouterr() == ("", "")
    assert (problem.name, problem.credit, problem.known) == ("kite", "a paper", KNOWN)
    assert pickle.loads(pickle.dumps(problem)).known == KNOWN
    assert problem.replace(dist=2 * problem.dist).known == {}


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"content": CONTENT.replace(b"3 4", b"3 5")}, "the download was damaged"),
        ({"content": CONTENT[:40], "missing": 99}, "could not be downloaded"),
        ({"status": 404}, "could not be downloaded"),
    ],
    ids=["corrupt", "interrupted", "absent"],
)
def test_a_failed_download_leaves_nothing_and_can_be_repeated(server, tmp_path, fault, cause):
    vars(server).update(fault)
    with pytest.raises(tk.InputError, match=cause):
        tk.fetch("kite")
    assert not [file for file in tmp_path.rglob("*") if file.is_file()]
    server.status, server.content, server.missing = 200, CONTENT, 0
    assert tk.fetch("kite").n == 3


def test_without_a_network_the_advice_works(server, tmp_path):
    server.shutdown()
    server.server_close()
    place = tmp_path / "cache" / "set" / "kite.tsp"
    with pytest.raises(tk.InputError) as error:
        tk.fetch("kite")
    assert f"c0ffee/kite.tsp and save it as {place}" in str(error.value)
    place.write_bytes(CONTENT)
    assert tk.fetch("kite").n == 3


def test_a_damaged_cache_is_replaced(server, tmp_path):
    tk.fetch("kite")
    (tmp_path / "cache" / "set" / "kite.tsp").write_text("rubbish")
    assert tk.fetch("kite").n == 3 and len(server.paths) == 2


def test_a_member_of_a_zip(server):
    with pytest.raises(tk.InputError, match=r"damaged.*take out in/kite\.tsp"):
        tk.fetch("zip/kite")
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("in/kite.tsp", CONTENT)
    server.content = packed.getvalue()
    assert tk.fetch("zip/kite").n == 3


def test_the_local_folder_comes_first_and_is_checked(server, tmp_path):
    (folder := tmp_path / "data" / "set").mkdir(parents=True)
    (folder / "kite.tsp.gz").write_bytes(gzip.compress(CONTENT))
    assert tk.fetch("kite").known == KNOWN
    (folder / "kite.tsp").write_bytes(CONTENT + b" ")
    with pytest.raises(tk.InputError, match="SHA-256"):
        tk.fetch("kite")
    with pytest.raises(tk.InputError, match="did you mean 'kite'"):
        tk.fetch("kyte")
    assert server.paths == []


def test_the_index():
    assert len({entry.file for entry in INDEX.values()}) == 632
    assert INDEX["n20w20.001"].file == "tsptw/dumas/n20w20.001.txt"
    assert INDEX["berlin52"].known["distance"] == (7542, "optimal", "Reinelt's TSPLIB")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("rbg172a", 10950),
        ("rbg193", 12535),
        ("rbg193.2", 12157),
        ("rbg233", 14992),
        ("n400w300.001", 16671),
    ],
)
def test_a_published_value_that_was_beaten_is_replaced(name, value):
    known = INDEX[name].known["distance"]
    assert known[:2] == (value, "best known") and known.source.startswith("tspkit; ")
