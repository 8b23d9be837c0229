"""Validation of each format against its schema, and against what no schema can see."""
import functools
import json

import jsonschema
from lxml import etree

B2MML = {"b": "http://www.mesa.org/xml/B2MML"}


def closed(schema):
    """The schema with unknown keys forbidden, so that an undocumented one fails a test."""
    if isinstance(schema, list):
        return [closed(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    strict = {key: closed(value) for key, value in schema.items()}
    if schema.get("type") == "object":
        strict["additionalProperties"] = False
    return strict


@functools.cache
def native_validator(root):
    schema = json.loads((root / "data/schema/json/oledqc-1.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    strict = closed(schema)
    strict["properties"]["lot"] = {"anyOf": [*strict["properties"]["lot"]["anyOf"],
                                             {"$ref": "#/$defs/lot"}]}
    return [jsonschema.Draft202012Validator(each) for each in (schema, strict)]


def valid_native(root, body):
    document = json.loads(body)
    for validator in native_validator(root):
        validator.validate(document)
    return document


@functools.cache
def xml_schema(path):
    return etree.XMLSchema(etree.parse(str(path)))


def valid_b2mml(reference, body):
    root = etree.fromstring(body)
    name = {"ProcessTestResult": "OperationsTest", "SyncMaterialLot": "Material"}
    path = reference / "b2mml" / f"B2MML-{name[etree.QName(root).localname]}.xsd"
    xml_schema(path).assertValid(root)
    return root


def texts(element, path):
    return [found.text for found in element.xpath(path, namespaces=B2MML)]


def objects(value):
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from objects(item)


def check_cfx_traps(envelopes):
    for thing in objects(envelopes):
        assert "$type" not in list(thing)[1:]
        for unit in thing.get("TestedUnits", []) + thing.get("InspectedUnits", []):
            assert "OverallResult" in unit
        for test in thing.get("Tests", []) + thing.get("Inspections", []):
            assert "Result" in test
        for reading in thing.get("Measurements", []) + thing.get("RelatedMeasurements", []):
            assert list(reading)[0] == "$type" and "Result" in reading
            assert isinstance(reading["MeasuredValue"]["Value"], (int, float))
    assert len({envelope["UniqueID"] for envelope in envelopes}) == len(envelopes)


def valid_cfx(reference, body):
    envelopes = json.loads(body)
    schema = json.loads((reference / "cfx/cfx-derived.schema.json").read_text())
    for envelope in envelopes:
        jsonschema.Draft202012Validator(schema).validate(envelope)
    check_cfx_traps(envelopes)
    return envelopes


def cfx_names(envelopes):
    return [envelope["MessageName"].rsplit(".", 1)[1] for envelope in envelopes]
