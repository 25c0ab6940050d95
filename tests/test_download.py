"""The download, against a server on loopback."""

import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from phd_nb.files.datasets import DataUnavailable, fetch

CONTENT = b"some data"
CHECKSUM = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture
def url(tmp_path, monkeypatch):
    monkeypatch.delenv("PHD_NB_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("platformdirs.user_cache_path", lambda name: tmp_path / "cache")
    (tmp_path / "good").write_bytes(CONTENT)
    (tmp_path / "bad").write_bytes(b"other data")
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_downloads_once_and_mends_a_damaged_cache(url):
    path = fetch("data", f"{url}/good", CHECKSUM)
    assert fetch("data", f"{url}/absent", CHECKSUM).read_bytes() == CONTENT
    path.write_bytes(b"damaged")
    assert fetch("data", f"{url}/good", CHECKSUM).read_bytes() == CONTENT


@pytest.mark.parametrize(("name", "message"), [("bad", "wrong checksum"), ("absent", "404.*PHD_NB_DATA")])
def test_a_failed_download_leaves_nothing(url, tmp_path, name, message):
    with pytest.raises(DataUnavailable, match=message):
        fetch("data", f"{url}/{name}", CHECKSUM)
    assert not (tmp_path / "cache" / "data").exists()


def test_the_named_folder_comes_first(url, tmp_path, monkeypatch):
    monkeypatch.setenv("PHD_NB_DATA", str(tmp_path))
    assert fetch("good", f"{url}/absent", CHECKSUM) == tmp_path / "good"
    with pytest.raises(DataUnavailable, match="wrong checksum"):
        fetch("bad", f"{url}/good", CHECKSUM)


def test_an_unwritable_cache_does_not_lose_the_download(url, tmp_path, monkeypatch):
    (tmp_path / "cache").write_text("a file where the folder should be")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with pytest.warns(UserWarning, match="cache cannot be written"):
        assert fetch("data", f"{url}/good", CHECKSUM).read_bytes() == CONTENT
