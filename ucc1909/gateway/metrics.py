"""`/metrics`. Counters are this node's own. Gauges are read from the store, so all nodes agree and none forgets."""

import asyncio
import datetime as dt
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import product

from aiohttp import web
from prometheus_client import (
    CONTENT_TYPE_PLAIN_0_0_4,
    CollectorRegistry,
    Counter,
    Histogram,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy import Connection

from ucc1909.adapters.store import vitals
from ucc1909.adapters.store.vitals import Acknowledgement, Delivery
from ucc1909.complaints.complaint import Channel
from ucc1909.complaints.rules import Kind
from ucc1909.dialogs import gathering
from ucc1909.dialogs.messages import Act
from ucc1909.gateway.channels.twilio import APOLOGY, PROMPT_HEADER
from ucc1909.gateway.health import READINESS, Probe
from ucc1909.gateway.http import GATEWAY
from ucc1909.gateway.turn import Turn

_HOUR, _DAY = dt.timedelta(hours=1), dt.timedelta(days=1)
# Half of what Prometheus allows a scrape by default.
_STORE_SECONDS = 5
_TURN_BUCKETS = (0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10)


def install(app: web.Application) -> None:
    metrics = _Metrics(app)
    app.on_startup.append(metrics.start)
    app.on_response_prepare.append(metrics.count_error)
    app.router.add_get("/metrics", metrics.scrape)


class _Metrics(Collector):
    def __init__(self, app: web.Application) -> None:
        self._app = app
        self._probe = Probe(self._read_store, _STORE_SECONDS)
        self._stored: list[Metric] | None = None
        self._is_ready: bool | None = None
        registry = self._registry = CollectorRegistry()
        registry.register(self)
        ProcessCollector(registry=registry)
        seconds = Histogram(
            "ucc1909_turn_seconds",
            "From an input to its commit.",
            ["channel"],
            buckets=_TURN_BUCKETS,
            registry=registry,
        )
        self._abandoned = Counter(
            "ucc1909_dialogs_abandoned", "Complaints left unfinished, by the question.", ["question"], registry=registry
        )
        self._errors = Counter("ucc1909_http_errors", "Requests refused or failed.", ["status"], registry=registry)
        self._apologies = Counter("ucc1909_apologies", "Calls ended because a turn failed.", registry=registry)
        # A series that starts at zero lets Prometheus see its first increase.
        self._seconds = {channel: seconds.labels(channel) for channel in Channel}
        for question in gathering.QUESTIONS:
            self._abandoned.labels(question)
        for status in (403, 500, 503):
            self._errors.labels(status)

    async def start(self, app: web.Application) -> None:
        app[GATEWAY].observers.append(self._observe)

    async def count_error(self, request: web.Request, response: web.StreamResponse) -> None:
        if response.status >= 400:
            self._errors.labels(response.status).inc()
        elif response.headers.get(PROMPT_HEADER) == APOLOGY:
            self._apologies.inc()

    async def scrape(self, request: web.Request) -> web.Response:
        self._stored, self._is_ready = await asyncio.gather(self._probe.answer(), self._app[READINESS].answer())
        return web.Response(body=generate_latest(self._registry), headers={"Content-Type": CONTENT_TYPE_PLAIN_0_0_4})

    def collect(self) -> Iterable[Metric]:
        yield GaugeMetricFamily("ucc1909_database_up", "Whether the store could be read.", self._stored is not None)
        yield GaugeMetricFamily("ucc1909_ready", "Whether the store could be written.", bool(self._is_ready))
        yield from self._stored or ()

    def _observe(self, turn: Turn, seconds: float) -> None:
        if turn.inbound.input.act is not Act.TIMER:
            self._seconds[turn.inbound.input.channel].observe(seconds)
        for question in turn.reply.abandoned if turn.reply else ():
            self._abandoned.labels(question).inc()

    async def _read_store(self) -> list[Metric]:
        gateway = self._app[GATEWAY]
        return await gateway.database.read(partial(_gauges, now=gateway.clock()))


def _gauges(connection: Connection, now: dt.datetime) -> list[Metric]:
    return [*_outbox_gauges(connection, now), _texts_gauge(connection, now), *_complaint_gauges(connection, now)]


def _outbox_gauges(connection: Connection, now: dt.datetime) -> Iterator[Metric]:
    gauge = partial(GaugeMetricFamily, labels=["destination"])
    depth = gauge("ucc1909_outbox_depth", "Rows still to be handed over.")
    age = gauge("ucc1909_outbox_age_seconds", "How long the oldest row has waited.")
    for destination, backlog in vitals.backlogs(connection).items():
        depth.add_metric([destination], backlog.rows)
        age.add_metric([destination], max((now - (backlog.oldest or now)).total_seconds(), 0))
    yield from (depth, age)


def _texts_gauge(connection: Connection, now: dt.datetime) -> Metric:
    counts = vitals.deliveries(connection, now - _HOUR)
    gauge = GaugeMetricFamily("ucc1909_texts_last_hour", "What became of the outbox's texts.", labels=["state"])
    for state in Delivery:
        gauge.add_metric([state], counts[state])
    return gauge


def _complaint_gauges(connection: Connection, now: dt.datetime) -> Iterator[Metric]:
    counts = vitals.filings(connection, now - _DAY, now)
    filings = GaugeMetricFamily("ucc1909_filings_last_day", "URNs of the last 24 hours.", labels=["channel", "kind"])
    for channel, kind in product(Channel, Kind):
        filings.add_metric([channel, kind], sum(counts[channel, kind, each] for each in Acknowledgement))
    acknowledgements = GaugeMetricFamily(
        "ucc1909_acknowledgements_last_day", "The same URNs, against the 15 minutes for sending.", labels=["state"]
    )
    for state in Acknowledgement:
        acknowledgements.add_metric([state], sum(count for (*_, each), count in counts.items() if each == state))
    yield from (filings, acknowledgements)
    yield GaugeMetricFamily(
        "ucc1909_acknowledgements_overdue", "URNs of any age unsent after 15 minutes.", vitals.overdue(connection, now)
    )
