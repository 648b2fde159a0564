import pytest
from aiohttp import ClientResponseError

from tests.conftest import SUBSCRIBER


async def test_other_hosts_and_sites_are_refused(visitor):
    port = visitor.address.rpartition(":")[2]
    foreign = [
        {"Host": f"rebound.example:{port}"},
        {"Host": f"localhost.example:{port}", "Origin": f"http://localhost.example:{port}"},
        {"Origin": "http://elsewhere.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ]
    for headers in foreign:
        for method, path in [("GET", "/view"), ("POST", "/text")]:
            request = {"params": {"number": SUBSCRIBER}, "json": {"text": "HELP"}, "headers": headers}
            async with visitor.session.request(method, path, **request) as response:
                assert response.status == 403, headers
    async with visitor.session.post("/text", params={"number": SUBSCRIBER}, data='{"text": "HELP"}') as response:
        assert response.status == 415
    assert await visitor.thread() == []


async def test_a_link_opens_the_page_but_nothing_may_frame_it(visitor):
    async with visitor.session.get("/", headers={"Host": "localhost:9000", "Sec-Fetch-Site": "cross-site"}) as response:
        assert response.status == 200
        assert response.headers["X-Frame-Options"] == "DENY"
        policy = response.headers["Content-Security-Policy"].split("; ")
        assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} <= set(policy)


async def test_the_gateways_port_has_none_of_it(rig, visitor):
    for path in ("/view", "/static/main.js"):
        async with rig.line.session.get(rig.line.url + path) as response:
            assert response.status == 404


async def test_bad_input_names_its_cause(visitor):
    cases = [
        ("text", {"number": "12", "text": "HELP"}, 422, "not a telephone number"),
        ("text", {"text": ""}, 422, "text"),
        ("text", {"text": "x" * 1601}, 422, "1600"),
        ("text", {"text": "\ud800"}, 422, "text"),
        ("press", {"key": "12"}, 422, "key"),
        ("wait", {"minutes": -1}, 422, "minutes"),
        ("answer", {"urn": "1" * 12, "status": "closed"}, 409, "404"),
        ("hang-up", {}, 409, "the call has ended"),
    ]
    for action, body, status, cause in cases:
        assert cause in await visitor.do(action, expect=status, **body)
    with pytest.raises(ClientResponseError, match="409"):
        await visitor.transcript()
