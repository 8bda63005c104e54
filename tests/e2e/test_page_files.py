"""The web page's files: how they are served, and what they must keep in step with."""

from programs import ROOT
from service import Oracle

PAGE = ROOT / "server" / "web" / "page"


def test_the_page_needs_no_token_but_a_replay_does(tmp_path):
    (tmp_path / "token").write_text("a-token-of-sufficient-length")
    with Oracle("--token-file", tmp_path / "token") as oracle:
        assert oracle.get("/v1/runs/any/replay").problem(401)
        assert oracle.get("/").body == (PAGE / "index.html").read_bytes()


def test_every_file_of_the_page_is_served_under_the_policy(oracle):
    types = {".html": "text/html", ".css": "text/css", ".js": "text/javascript",
             ".svg": "image/svg+xml"}
    for file in set(PAGE.iterdir()) - set(PAGE.glob("*.d.ts")):
        answer = oracle.get(f"/assets/{file.name}")
        assert answer.body == file.read_bytes()
        assert answer.headers.get_content_type() == types[file.suffix]
        assert answer.headers["X-Content-Type-Options"] == "nosniff"
        policy = answer.headers["Content-Security-Policy"]
        sources = {source for rule in policy.split("; ") for source in rule.split()[1:]}
        assert policy.startswith("default-src 'none';")
        assert sources == {"'none'", "'self'", "'script'"}
    assert "no file '..'" in oracle.get("/assets/..").problem(404)
