"""ePOS-Print documents as tills write them, and the printer's answers as they read them."""

import contextlib
import http.client
from xml.etree import ElementTree

NAMESPACE = "http://www.epson-pos.com/schemas/2011/03/epos-print"
SERVICE = "/cgi-bin/epos/service.cgi"


def document(elements):
    return f'<epos-print xmlns="{NAMESPACE}">{elements}</epos-print>'


def envelope(elements, **parameters):
    given = "".join(f"<{name}>{value}</{name}>" for name, value in parameters.items())
    header = f'<s:Header><parameter xmlns="{NAMESPACE}">{given}</parameter></s:Header>'
    return ('<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/">'
            f'{header if given else ""}<s:Body>{document(elements)}</s:Body></s:Envelope>').encode()


def exchange(address, method, path, body=None, headers=None):
    with contextlib.closing(http.client.HTTPConnection(*address, timeout=120)) as link:
        link.request(method, path, body, headers or {})
        response = link.getresponse()
        return response, response.read()


def post(address, body, query="devid=local_printer"):
    """Returns the attributes of the response, and its printjobid as "id"."""
    response, reply = exchange(address, "POST", f"{SERVICE}?{query}", body)
    assert (response.status, response.getheader("Access-Control-Allow-Origin")) == (200, "*")
    root = ElementTree.fromstring(reply)
    return {**root.find(f".//{{{NAMESPACE}}}response").attrib,
            "id": root.findtext(f".//{{{NAMESPACE}}}printjobid")}
