"""What a soak did and saw from outside, and the audit that holds the stores against it."""
import sqlite3
import statistics
import sys
from collections import Counter, defaultdict
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

MEMORY_NOISE_KB = 1024
LEAST_SAMPLES = 20
NEEDLESS_ERRORS = "station errors with no injected fault"


class Record(NamedTuple):
    id: str
    serial: str
    verdict: str


class Usage(NamedTuple):
    units: int
    memory_kb: int  # resident and anonymous, so that the database's mapped pages are left out
    descriptors: int
    threads: int


def measure(pid: int, units: int) -> Usage:
    process = Path(f"/proc/{pid}")
    status = dict(line.split(":", 1) for line in (process / "status").read_text().splitlines())
    return Usage(units, int(status["RssAnon"].split()[0]), len(list((process / "fd").iterdir())),
                 int(status["Threads"]))


@dataclass
class Ledger:
    flaws: dict[str, str] = field(default_factory=dict)  # by serial: what must keep it from a pass
    shown: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))  # verdicts
    in_doubt: Counter[str] = field(default_factory=Counter)  # tests under way at a kill
    usage: dict[str, list[Usage]] = field(default_factory=lambda: defaultdict(list))
    events: Counter[str] = field(default_factory=Counter)
    problems: list[str] = field(default_factory=list)

    def add_problem(self, text: str) -> None:
        """Shown at once too, since the audit may be half an hour away."""
        self.problems.append(text)
        print(text, file=sys.stderr)

    def note(self, serial: str, fault: str, verdict: str, words: str) -> None:
        """A verdict that was shown, in @words, for a test that met the station's @fault or none."""
        self.shown[serial].append(verdict)
        is_dirt = fault.startswith(("dirt", "dust", "fibre"))
        if fault:
            self.events["tests with dirt" if is_dirt else "tests with a station fault"] += 1
        if verdict == "pass" and fault and not is_dirt:
            self.add_problem(f"false pass: {serial} met {fault}: {words}")
        elif verdict == "fail" and serial not in self.flaws:
            self.add_problem(f"false reject: {serial} with {fault or 'no fault'}: {words}")
        elif verdict != "pass" and serial not in self.flaws and not fault:
            self.events[NEEDLESS_ERRORS] += 1
            print(f"{serial} had no fault: {words}", file=sys.stderr)


@dataclass
class Stores:
    """What each store holds at the end."""
    stations: list[Record]
    offline: set[str]  # the ids with that caveat
    mes: list[Record]  # one for each message
    cleared: Counter[str]  # by serial: how often the MES said yes
    hub: list[Record]


def read_station(database: Path) -> tuple[list[Record], set[str]]:
    """The tests of this station itself, in order, and the ids of those made offline."""
    with closing(sqlite3.connect(database, timeout=600)) as db:
        rows = db.execute("SELECT id, serial, verdict, offline FROM results "
                          "WHERE kind = 'test' AND station = ? ORDER BY entry",
                          (database.stem,)).fetchall()
    return [Record(*row[:3]) for row in rows], {row[0] for row in rows if row[3]}


def audit_units(ledger: Ledger, stores: Stores) -> list[str]:
    stored: dict[str, list[str]] = defaultdict(list)
    for record in stores.stations:
        stored[record.serial].append(record.verdict)
    problems = []
    for serial in stored.keys() | ledger.shown.keys():
        verdicts, shown = stored[serial], ledger.shown.get(serial, [])
        if "pass" in verdicts and serial in ledger.flaws:
            problems.append(f"false pass: {serial} with {ledger.flaws[serial]}")
        if Counter(shown) - Counter(verdicts):
            problems.append(f"lost at the station: {serial} showed {shown}, and has {verdicts}")
        if len(verdicts) > len(shown) + ledger.in_doubt[serial]:
            problems.append(f"doubled at the station: {serial} showed {shown}, and has {verdicts}")
    online = Counter(record.serial for record in stores.stations if record.id not in stores.offline)
    return problems + [f"tested without the MES's yes: {each}" for each in online - stores.cleared]


def audit_copy(name: str, original: list[Record], copy: list[Record]) -> list[str]:
    return ([f"lost at {name}: {each}" for each in Counter(original) - Counter(copy)]
            + [f"doubled or foreign at {name}: {each}"
               for each in Counter(copy) - Counter(original)])


def settled(samples: list[Usage]) -> tuple[Usage, Usage]:
    """The third and the last quarter of a process's life; before that its caches fill. A test holds
    descriptors and threads for a moment, so the least count is the one that stays."""
    def typical(part: list[Usage]) -> Usage:
        return Usage(part[len(part) // 2].units,
                     statistics.median_low(each.memory_kb for each in part),
                     min(each.descriptors for each in part), min(each.threads for each in part))

    quarter = len(samples) // 4
    return typical(samples[-2 * quarter:-quarter]), typical(samples[-quarter:])


def long_lived(ledger: Ledger) -> dict[str, tuple[Usage, Usage]]:
    return {name: settled(samples) for name, samples in ledger.usage.items()
            if len(samples) >= LEAST_SAMPLES}


def audit_usage(ledger: Ledger) -> list[str]:
    """A few descriptors and threads come and go with the sockets that happen to be busy."""
    return [f"growth in {name}: {early} to {late}"
            for name, (early, late) in long_lived(ledger).items()
            if late.memory_kb > early.memory_kb + MEMORY_NOISE_KB
            or late.descriptors > early.descriptors + 4 or late.threads > early.threads + 4]


def audit(ledger: Ledger, stores: Stores) -> list[str]:
    """Everything that is wrong."""
    idle = not stores.stations or ledger.events[NEEDLESS_ERRORS] > len(stores.stations) / 20
    return [*ledger.problems, *["too few tests gave a verdict"] * idle,
            *audit_units(ledger, stores), *audit_usage(ledger),
            *audit_copy("the MES", stores.stations, stores.mes),
            *audit_copy("the hub", stores.stations, stores.hub)]


def report(ledger: Ledger, stores: Stores) -> int:
    """Prints the outcome, and gives the exit status."""
    serials = {record.serial for record in stores.stations}
    figures = {"units": len(serials), "faulty units": len(serials & ledger.flaws.keys()),
               "records at the stations": len(stores.stations),
               "records at the MES": len(stores.mes), "records at the hub": len(stores.hub),
               "records made offline": len(stores.offline),
               **Counter(f"verdict {record.verdict}" for record in stores.stations),
               **dict(sorted(ledger.events.items()))}
    for name, count in figures.items():
        print(f"{count:8}  {name}")
    for name, (early, late) in long_lived(ledger).items():
        print(f"{name}, from unit {early.units} to {late.units}: {early.memory_kb} to "
              f"{late.memory_kb} kB, {early.descriptors} to {late.descriptors} descriptors, "
              f"{early.threads} to {late.threads} threads")
    problems = audit(ledger, stores)
    print(*problems[:50], f"{len(problems)} problems", sep="\n")
    return 1 if problems else 0
