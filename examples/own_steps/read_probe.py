#!/usr/bin/env python3
"""A sequence's own program. It gets the unit as arguments, and prints measurements in SI units.

Put your instrument's code in read_volts(). To report a fault of the station, exit with another
status than 0: the last line on standard error is shown.
"""
import json
import sys


def read_volts(serial: str, lot: str) -> float:
    """Stands in for a multimeter on a test point."""
    print(f"reading unit {serial} of lot {lot}", file=sys.stderr)
    return 1.5


if __name__ == "__main__":
    print(json.dumps({"measurements": [{"name": "vcomh", "value": read_volts(*sys.argv[1:])}]}))
