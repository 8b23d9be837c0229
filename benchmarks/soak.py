#!/usr/bin/python3
"""Many units through `oledqc run`, on all benches, with faults, kills and outages at random.

    benchmarks/soak.py [--units 100000] [--seed 1] [--minutes N] [--folder FOLDER]

It then audits the stations' databases, the MES and the hub, and exits 1 if anything is wrong.
"""
import argparse
import random
import re
import subprocess
import sys
import threading
import time
from collections import deque

from soak_ledger import Stores, measure
from soak_plant import Plant, Station, common_options, is_held, run_soak
from soak_units import (BENCHES, BRIDGE_LOSSES, RESTART_COMPLAINTS, Lot, Unit, plan_lots,
                        write_sequences)

VERDICTS = {"PASS": "pass", "FAIL": "fail", "STATION ERROR": "error", "STOPPED": "aborted"}
RESULT = re.compile(rf"socket (\d)  (\S+)  ({'|'.join(VERDICTS)})")
REFUSAL = re.compile(r"socket (\d): (the MES refuses|.*clear answer from the MES|.*is locked)")
COMPLAINT = re.compile(r"(\S+): the virtual bench complains of (\w+)")
UNITS_PER_KILL = 150
UNITS_PER_SAMPLE = 20
MOST_TRIES = 4


class LotRun:
    """Plays the operator: keeps each socket fed, and tests again what got no verdict."""

    def __init__(self, plant: Plant, station: Station, lot: Lot, dice: random.Random) -> None:
        self.plant, self.ledger = plant, plant.ledger
        self.station, self.lot, self.dice = station, lot, dice
        self.waiting = deque(lot.units)
        sockets = 4 if lot.bench.name == "reference" else 1
        self.sent: list[deque[Unit]] = [deque() for _ in range(sockets)]
        self.last = [Unit("")] * sockets
        self.results = 0

    def feed(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdin
        if self.plant.is_out_of_time():
            self.waiting.clear()
        for depth in 1, 2:
            for number, sent in enumerate(self.sent, 1):
                if self.waiting and len(sent) < depth:
                    sent.append(self.waiting.popleft())
                    process.stdin.write(f"{number} {sent[-1].words()}\n")
        process.stdin.flush()

    def judge(self, unit: Unit, verdict: str, line: str) -> None:
        where = f"{self.lot.bench.name}, {self.lot.module}: {line}"
        self.ledger.note(unit.serial, unit.fault, verdict, where)
        if verdict in ("error", "aborted") and unit.tries + 1 < MOST_TRIES:
            self.waiting.appendleft(Unit(unit.serial, unit.flaw, tries=unit.tries + 1))

    def weigh_complaint(self, serial: str, kind: str, line: str) -> None:
        unit, last = next((sent[0], last) for sent, last in zip(self.sent, self.last)
                          if sent and sent[0].serial == serial)
        bench = self.lot.bench.name
        if kind in RESTART_COMPLAINTS and any(each.fault.startswith(BRIDGE_LOSSES)
                                              for each in (unit, last)):
            self.ledger.events[f"complaints of {kind} as a bridge restarted"] += 1
        elif (bench, kind) == ("kit", "short_fed") and unit.fault.startswith("stall"):
            self.ledger.events["shorts that a stalled kit cut late"] += 1
        else:
            self.ledger.add_problem(f"{bench}, {self.lot.module}: {line} ({unit}, after {last})")

    def take(self, line: str) -> None:
        if result := RESULT.match(line):
            unit = self.last[int(result[1]) - 1] = self.sent[int(result[1]) - 1].popleft()
            assert unit.serial == result[2], (unit, line)
            self.judge(unit, VERDICTS[result[3]], line.strip())
            self.results += 1
        elif refusal := REFUSAL.match(line):
            unit = self.sent[int(refusal[1]) - 1].popleft()
            if refusal[2] == "the MES refuses":
                assert is_held(unit.serial), line
                self.ledger.events["units that the MES refused"] += 1
            else:
                self.ledger.events["waits for the database that ran out" if "is locked" in line
                                   else "questions with no answer and no permit"] += 1
                self.waiting.appendleft(unit)
                time.sleep(0.05)
        elif complaint := COMPLAINT.match(line):
            self.weigh_complaint(complaint[1], complaint[2], line.strip())
        elif "stale" not in line:
            raise RuntimeError(f"lot {self.lot.name} at {self.station.name}: {line}")

    def work(self, process: "subprocess.Popen[str]") -> None:
        """Until the lot is done, or the process is to be killed."""
        assert process.stdout
        while self.waiting or any(self.sent):
            self.feed(process)
            if not any(self.sent):
                return
            if self.lot.killed and self.dice.random() < 1 / UNITS_PER_KILL:
                time.sleep(self.dice.uniform(0, 0.02))
                return
            before = self.results
            self.take(process.stdout.readline() or f"it ended with {process.wait()}")
            if not self.lot.killed and before < self.results and before % UNITS_PER_SAMPLE == 0:
                name = f"{self.station.name} {self.lot.name}{' with pictures' * self.lot.pictures}"
                self.ledger.usage[name].append(measure(process.pid, self.results))

    def kill(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdout
        process.kill()
        self.ledger.events["kills of a station"] += 1
        for line in process.stdout:
            if line.endswith("\n"):
                self.take(line)
        for sent in self.sent:
            self.ledger.in_doubt.update(unit.serial for unit in list(sent)[:1])
            self.waiting.extendleft(sent)
            sent.clear()

    def run(self) -> None:
        while self.waiting:
            with self.station.start("run", "--lot", self.lot.name) as process:
                try:
                    self.work(process)
                except BaseException:
                    process.kill()
                    raise
                if any(self.sent):
                    self.kill(process)
            if process.returncode not in (0, 1, 2, 3, -9):
                self.ledger.add_problem(f"lot {self.lot.name}: exit {process.returncode}")


def inspect(plant: Plant, station: Station, lot: Lot, dice: random.Random) -> None:
    sequence = "default" if lot.pictures else f"{lot.bench.sequence}.sequence"
    station.run("lot", "open", lot.name, "--module", lot.module, "--mode", "production",
                "--size", str(max(2, len(lot.units))), "--sequence", sequence, *lot.bench.flags)
    offline = dice.random() < 0.5
    if offline:
        station.run("offline", "allow", "--for", "1d", "--reason", "Soak")
    plant.ledger.flaws.update({unit.serial: unit.flaw for unit in lot.units if unit.flaw})
    LotRun(plant, station, lot, dice).run()
    if offline:
        station.run("offline", "end")


def soak(plant: Plant, options: argparse.Namespace) -> Stores:
    """The stations work at the same time, each through its own lots."""
    def work(station: Station) -> None:
        dice = random.Random(f"{options.seed} {station.name}")
        try:
            for lot in (lot for lot in lots if lot.bench.name == station.name):
                if plant.is_out_of_time():
                    break
                inspect(plant, station, lot, dice)
                print(f"{station.name}: {len(lot.units)} of {lot.module}", file=sys.stderr)
        except Exception as failure:
            plant.ledger.add_problem(f"{station.name} stopped: {failure!r}")

    lots = plan_lots(options.units, options.pictures, random.Random(options.seed))
    write_sequences(plant.folder)
    stations = [plant.add_station(bench.name, bench.settings) for bench in BENCHES
                if options.bench in (None, bench.name)]
    threads = [threading.Thread(target=work, args=(each,), daemon=True) for each in stations]
    plant.begin(timers=True)
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    return plant.finish()


if __name__ == "__main__":
    parser = common_options(__doc__, units=100_000)
    parser.add_argument("--bench", choices=[bench.name for bench in BENCHES],
                        help="test only that bench's share of the units")
    sys.exit(run_soak(soak, parser.parse_args()))
