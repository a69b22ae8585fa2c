"""Calls the service with zeep's WS-Security and WS-Addressing, and prints what it got as JSON."""
import json
import sys
from datetime import datetime, timedelta, timezone

import zeep
from zeep.plugins import HistoryPlugin
from zeep.wsse.username import UsernameToken
from zeep.wsse.utils import WSU

address, port = sys.argv[1:]
PASSWORD = "pä<ss> &"


def check(url):
    if url.split("?")[0] != address:
        raise RuntimeError(f"{url} is not the server under test")


class OneServer(zeep.Transport):
    def load(self, url):
        check(url)
        return super().load(url)

    def post(self, url, message, headers):
        check(url)
        return super().post(url, message, headers)


transport = OneServer()
transport.session.trust_env = False
history = HistoryPlugin()
# The WSDL has a wsam:Action, for which zeep adds the WS-Addressing headers itself.
client = zeep.Client(f"{address}?wsdl", transport=transport, plugins=[history], port_name=port)


def timestamp(age=0):
    created = datetime.now(timezone.utc) - timedelta(minutes=age)
    expires = created + timedelta(minutes=5)
    return WSU.Timestamp(WSU.Created(created.isoformat()), WSU.Expires(expires.isoformat()))


def greet(password=PASSWORD, age=0, **more):
    client.wsse = password and UsernameToken("ada", password, timestamp_token=timestamp(age), **more)
    try:
        return client.service.Greet("Hello")
    except zeep.exceptions.Fault as fault:
        return fault.subcodes[0].localname if fault.subcodes else fault.code.split(":")[1]


def header(message, name):
    return message["envelope"].findtext(f"{{*}}Header/{name}")


results = dict(text=greet())
sent, received = history.last_sent, history.last_received
results.update(
    action=header(received, "{*}Action"),
    related=header(received, "{*}RelatesTo") == (header(sent, "{*}MessageID") or "none"),
    stamped=bool(header(received, "{*}Security/{*}Timestamp/{*}Expires")),
    digest=greet(use_digest=True),
    once=greet(use_digest=True, nonce=port),
    twice=greet(use_digest=True, nonce=port),
    wrongText=greet("guess"),
    wrongDigest=greet("guess", use_digest=True),
    stale=greet(age=60),
    absent=greet(None),
)
print(json.dumps(results))
