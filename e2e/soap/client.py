"""Calls the service with zeep, and prints what it got as JSON. Its argument is the URL of the WSDL."""
import json
import sys
from urllib.parse import urlsplit

import zeep
from zeep.helpers import serialize_object

wsdl = sys.argv[1]
ENCODING = "http://schemas.xmlsoap.org/soap/encoding/"
# All that zeep needs of the schema that it would otherwise download.
ENCODING_SCHEMA = f"""<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:enc="{ENCODING}" targetNamespace="{ENCODING}">
<attribute name="arrayType" type="string"/>
<group name="Array"><sequence><any minOccurs="0" maxOccurs="unbounded" processContents="lax"/></sequence></group>
<complexType name="Array"><group ref="enc:Array" minOccurs="0"/><attribute ref="enc:arrayType"/></complexType>
</schema>"""


def check(url):
    if urlsplit(url).netloc != urlsplit(wsdl).netloc:
        raise RuntimeError(f"{url} is not the server under test")


class OneServer(zeep.Transport):
    def load(self, url):
        if url.endswith("schemas.xmlsoap.org/soap/encoding/"):
            return ENCODING_SCHEMA.encode()
        check(url)
        return super().load(url)

    def post(self, address, message, headers):
        check(address)
        return super().post(address, message, headers)


class WithoutResult(zeep.Plugin):
    """zeep does not know the rpc:result that SOAP 1.2 demands in an encoded answer."""

    def ingress(self, envelope, http_headers, operation):
        for result in envelope.findall(".//{http://www.w3.org/2003/05/soap-rpc}result"):
            result.getparent().remove(result)
        return envelope, http_headers


transport = OneServer()
transport.session.trust_env = False
client = zeep.Client(wsdl, transport=transport, plugins=[WithoutResult()])
service = client.service


def array(name, items):
    return client.get_type(f"{{urn:orders}}{name}")(items)


def items(value):
    return value if isinstance(value, list) else value.item


line = client.get_type("{urn:orders}Line")(sku="é & <b>", count=2)
order = service.echoOrder(
    dict(paid=True, note=None, seal=b"abc", tags=array("Tags", ["a", "b"]), lines=array("Lines", [line, line]))
)
try:
    fault = service.divide(7, 0)
except zeep.exceptions.Fault as error:
    fault = dict(reason=error.message, dividend=int(error.detail.findtext("*/{*}dividend")))

print(json.dumps(serialize_object(dict(
    sum=service.add(2, 3),
    division=service.divide(7, 2),
    order=dict(paid=order.paid, note=order.note, seal=order.seal.decode(), tags=items(order.tags), lines=items(order.lines)),
    user=service.whoAmI(_soapheaders={"Session": {"user": "ada"}}),
    reset=service.reset(),
    fault=fault,
), dict)))
