"""Holds the output that a page shows against what the program printed."""
import math
import re

# What differs from run to run, or from computer to computer.
CHANGING = [r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:[\d.]+)?( ?[+-]\d\d:\d\d|Z)?)?", r"\d{4} Q\d",
            r"\b[A-Z]{3}-\d{8}-[0-9A-F]{6}", r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}",
            r"\b[0-9a-f]{64}\b", r"\bby \S+ at \S+"]
MEASURED = r"(\d+\.\d{2,}|\d+(?:\.\d)?(?= (?:ms|[mun]?A|V|cd/m2)\b))"
SCATTER = 0.03


def plain(line):
    for pattern in CHANGING:
        line = re.sub(pattern, "*", line)
    return " ".join(line.split())


def line_matches(shown, printed):
    parts = re.split(MEASURED, shown)
    words, figures = parts[::2], parts[1::2]
    pattern = r"(\d+(?:\.\d+)?)".join(".*?".join(map(re.escape, word.split("...")))
                                      for word in words)
    found = re.fullmatch(pattern, printed)
    return found and all(math.isclose(float(one), float(other), rel_tol=SCATTER)
                         for one, other in zip(figures, found.groups()))


def first_difference(shown, output):
    """The first shown line that the output lacks, or None. Blank lines do not count."""
    printed = [plain(line) for line in output.splitlines() if line.strip()]
    places = {0}
    for line in filter(str.strip, shown):
        if line.strip() == "...":
            places = set(range(min(places), len(printed) + 1))
        else:
            places = {place + 1 for place in places
                      if place < len(printed) and line_matches(plain(line), printed[place])}
        if not places:
            return line
    return None if len(printed) in places else "(the end)"
