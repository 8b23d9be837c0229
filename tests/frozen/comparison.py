"""What a later release has lost or changed. Usage: comparison.py OLD-EXPORT NEW-EXPORT"""
import csv
import json
import math
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

# These tell of the call and its day, not of what is stored.
OF_THE_CALL = {"database", "CreationDateTime", "BODID", "overdue"}


def differences(old, new, ignored=(), where=""):
    """Where `new` has lost or changed something of `old`. It may have more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in (key for key in old if key not in ignored):
            if key in new:
                yield from differences(old[key], new[key], ignored, f"{where}.{key}")
            else:
                yield f"{where}.{key} is gone"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new)):
            yield from differences(*pair, ignored, f"{where}[{index}]")
    elif isinstance(old, float) and type(new) in (int, float):
        if not math.isclose(new, old, rel_tol=1e-9):  # maths libraries differ in the last digit
            yield f"{where} was {old}, is {new}"
    elif old != new or isinstance(old, bool) != isinstance(new, bool):
        yield f"{where} was {old!r:.200}, is {new!r:.200}"


def read_element(element):
    """Children go by their tag and ID, so that new ones may come between them."""
    found = {"text": (element.text or "").strip(), **element.attrib}
    for child in element:
        name = child.tag.rpartition("}")[2] + (child.findtext("{*}ID") or "")
        found.setdefault(name, []).append(read_element(child))
    return found


def read_export(path):
    text = path.read_text(encoding="utf-8")
    # 0.1.0 left this caveat out of its remarks for people.
    text = re.sub("<Description>checked in part</Description>|; checked in part", "", text)
    if path.suffix == ".csv":
        return list(csv.DictReader(text.splitlines(keepends=True)))
    found = json.loads(text) if path.suffix == ".json" else read_element(ElementTree.XML(text))
    if isinstance(found, dict):  # the file's own identity is new each time
        for key in ("id", "time"):
            found.pop(key, None)
    return found


if __name__ == "__main__":
    before, after = (read_export(Path(name)) for name in sys.argv[1:])
    sys.exit("\n".join(differences(before, after, OF_THE_CALL)) or None)
