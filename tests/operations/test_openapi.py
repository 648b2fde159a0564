import re
from importlib.resources import files

import pytest
import yaml
from aiohttp import web
from jsonschema import Draft202012Validator
from openapi_spec_validator import validate

from ucc1909.complaints.complaint import COMPLAINT_FIELDS, Channel, Status
from ucc1909.complaints.rules import Kind, Reason
from ucc1909.gateway import api, app_api, feedback
from ucc1909.gateway.app import build_app
from ucc1909.gateway.desk import bodies
from ucc1909.gateway.desk.api import CASE_ACTIONS, SENDER_ACTIONS

BODIES = [api.Update, app_api.NewComplaint, feedback.Suspect, bodies.HandOver, bodies.HandOverUpdate]
BODIES += [body for body, _ in (CASE_ACTIONS | SENDER_ACTIONS).values()]
FILE = "ucc1909/gateway/openapi.yaml"
SPEC = yaml.safe_load((files("ucc1909.gateway") / "openapi.yaml").read_text())
SCHEMAS = SPEC["components"]["schemas"]
# The rule: everything under these is for people in a browser, and every other route is for programs.
PAGES = ("/portal", "/console")
OPEN_TO_APPS = ("post /api/v1/complaints", "post /api/v1/screenshots")
SECRET = "k7Qw2ZpX9mB4vT1yH6cR8nJ3sL5dF0gA"
EVERYTHING_ON = {
    "twilio_trial_secret": SECRET[::-1],
    "kannel_secret": SECRET,
    "desk": True,
    "filing_tokens": "app",
    "operator": "Vi",
}


@pytest.fixture
async def rig(start_rig, aiohttp_server):
    stand_in = str((await aiohttp_server(web.Application())).make_url(""))
    return await start_rig(**EVERYTHING_ON, kannel_url=stand_in, kannel_callback_url=stand_in)


def test_the_file_is_valid_openapi():
    validate(SPEC)
    assert SPEC["openapi"].startswith("3.1") and all(page in SPEC["info"]["description"] for page in PAGES)


async def test_the_file_and_the_app_have_the_same_routes(rig):
    served = {
        f"{route.method} {route.resource.canonical}"
        for route in build_app(rig.settings, rig.gateway.database).router.routes()
        if route.method != "HEAD" and not route.resource.canonical.startswith(PAGES)
    }
    described = {
        f"{verb.upper()} {path}" for path, item in SPEC["paths"].items() for verb in item.keys() - {"parameters"}
    }
    assert not served - described, (
        f"Add {sorted(served - described)} under `paths` in {FILE}, and a request for each to this file's test of "
        "responses. If it is a page for people, add its prefix to PAGES and to the file's description instead."
    )
    assert not described - served, (
        f"Remove {sorted(described - served)} from {FILE}, or add the setting that serves it to EVERYTHING_ON."
    )


def test_each_schema_has_the_fields_that_the_code_has():
    for name, fields in (
        {body.__name__: body.model_fields for body in BODIES} | {"Complaint": COMPLAINT_FIELDS}
    ).items():
        described = SCHEMAS.get(name, {}).get("properties", ())
        assert set(described) == set(fields), f"Bring components.schemas.{name} in {FILE} up to date."


def test_the_enumerations_are_those_of_the_code():
    fields = SCHEMAS["Complaint"]["properties"] | {"status": SCHEMAS["Status"]}
    for name, values in {"kind": Kind, "status": Status, "channel": Channel, "report_reason": Reason}.items():
        assert set(fields[name]["enum"]) - {None} == set(values), f"Bring `{name}` in {FILE} up to date."


async def test_real_responses_are_as_described(rig):

    async def check(status, verb, path, *, token=rig.api_token, fill=None, **request):
        url = rig.line.url + path.format(**given | (fill or {}))
        async with rig.line.session.request(verb, url, headers={"Authorization": f"Bearer {token}"}, **request) as got:
            assert got.status == status, await got.text()
            described = SPEC["paths"][path][verb]["responses"].get(str(status))
            assert described, f"Add the response {status} to {verb} {path} in {FILE}."
            if "$ref" in described:
                described = SPEC["components"]["responses"][described["$ref"].split("/")[-1]]
            assert all(header in got.headers for header in described.get("headers", ()))
            if status != 204 and (schema := described["content"][got.content_type].get("schema")):
                checker = Draft202012Validator.FORMAT_CHECKER
                validator = Draft202012Validator(schema | {"components": SPEC["components"]}, format_checker=checker)
                faults = [f"{fault.json_path}: {fault.message}" for fault in validator.iter_errors(await got.json())]
                assert not faults, f"{verb} {path} does not answer as {FILE} says."

    phone = rig.phone("+919800000001")
    await phone.text("BLOCK 1")
    await phone.text("Flats, 9000000002, 01/12/26")
    urn = re.search(r"\d{12}", (await phone.text("Loan offer call 9000000003, VM-HDFCBK-P, 20/12/26 10:30")).words)[0]
    await rig.wait()
    given = {"urn": urn, "number": phone.number, "secret": EVERYTHING_ON["twilio_trial_secret"], "id": 1, "resends": 0}
    given["sender"] = "9000000009"

    for path in ("/healthz", "/readyz", "/metrics", "/api/v1/complaints", "/api/v1/preferences/{number}"):
        await check(200, "get", path)
    await check(200, "get", "/api/v1/complaints", params={"limit": 1})
    await check(401, "get", "/api/v1/complaints", token="wrong")
    for path, item in SPEC["paths"].items():
        for verb in item.keys() - {"parameters"}:
            if path.startswith("/api/") and f"{verb} {path}" not in OPEN_TO_APPS:
                await check(403, verb, path, token="app")
    await check(422, "get", "/api/v1/complaints", params={"limit": 0})
    await check(404, "get", "/api/v1/complaints/{urn}", fill={"urn": 1})
    update = {"id": "1", "status": "resolved", "action_taken": "Warned", "cdr_matched": True, "remarks": "First"}
    await check(200, "post", "/api/v1/complaints/{urn}/updates", json=update)
    await check(400, "post", "/api/v1/complaints/{urn}/updates", data="{")
    await check(422, "post", "/api/v1/complaints/{urn}/updates", json={})
    await check(200, "get", "/api/v1/complaints/{urn}")

    await check(200, "post", "/api/v1/complaints/{urn}/reopen", json={"reason": "It goes on"})
    await check(200, "post", "/api/v1/complaints/{urn}/withdraw")
    await check(409, "post", "/api/v1/complaints/{urn}/reopen")
    spam = {"complainant": phone.number, "sender": "9000000009", "ucc_date": "2026-12-20", "description": "A loan"}
    await check(201, "post", "/api/v1/complaints", json=spam)
    await check(200, "post", "/api/v1/complaints", json=spam)
    await check(422, "post", "/api/v1/complaints", json=spam | {"sender": None})

    desk, theirs = "/api/v1/desk", {"tap": "Jio", "urn": "J1"}
    await check(200, "post", "/api/v1/feedback", json={"sender": "9000000009", "recipients": ["9800000002"]})
    await check(201, "post", f"{desk}/handovers", json=spam | theirs)
    await check(200, "get", f"{desk}/cases", params={"urn": "J1"})
    for path in ("due", "cases/{id}", "senders/{sender}"):
        await check(200, "get", f"{desk}/{path}")
    await check(422, "post", desk + "/cases/{id}/close", json={})
    signal = {"actor": "detection", "flagged": True}
    await check(200, "post", desk + "/senders/{sender}/signal", json=signal)
    await check(200, "post", f"{desk}/handovers/updates", json=theirs | {"id": "1", "status": "withdrawn"})

    form = {"MessageSid": "SM1", "CallSid": "CA1", "From": phone.number, "MessageStatus": "delivered"}
    for status, webhook in ((200, "sms"), (200, "voice"), (204, "voice/status"), (204, "texts/{id}/{resends}")):
        await check(status, "post", f"/twilio/trial/{{secret}}/{webhook}", data=form)
        await check(400, "post", f"/twilio/trial/{{secret}}/{webhook}", data={"From": phone.number})
        await check(403, "post", f"/twilio/{webhook}", data=form)
    await check(200, "post", "/kannel/sms", params={"secret": SECRET, "id": "1", "from": phone.number}, data="STATUS")
    await check(200, "get", "/kannel/texts/{id}/{resends}", params={"secret": SECRET, "status": 1})
    await check(403, "post", "/kannel/sms")
