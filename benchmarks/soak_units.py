"""The benches of the soak, and the units and faults that each is given."""
import random
from dataclasses import dataclass, field
from pathlib import Path

STATIONS = Path(__file__).resolve().parent.parent / "data/stations"
START = "[contact]\nstop_on_fail = yes\n[power_up]\nstop_on_fail = yes\n[ram]\n"
UNITS_PER_ROUND = 25_000
SEQUENCES = {
    "meters": "[voltages]\n[currents]\n",
    # The starter bench has neither meters nor a camera. A program stands in for the operator's eye.
    "bus": """[eye]\nstep = program\nlit = min 1 V
command = /bin/echo '{"measurements": [{"name": "lit", "value": 2}]}'\n""",
}
BARE = ["12864-03-KSWG30P096-A", "HG-7240HW04216P01", "N096-2864KLPG01-H30",
        "OED130-12864W003-C16", "UT-0206-P05"]
CARRIERS = [f"CARRIER-{name}" for name in (
    "SSD1306-128X64", "SH1106-128X64", "SH1107-128X128", "SSD1309-128X64", "SSD1306-128X32",
    "SH1107-64X128")]

# X and Y stand for a place on the glass, and T for a time that every test lasts.
BARE_FLAWS = ["idd=900uA", "idd=2mA", "short=vdd", "short=vcc", "dead", "no_display"]
PICTURE_FLAWS = ["missing_row=Y", "missing_column=X", "stuck_pixel=X,Y", "dim_pixel=X,Y,0.3",
                 "bridged_rows=Y", "bridged_columns=X", "blotch=X,Y", "odd_rows_dark"]
BRIDGE_FAULTS = ["unplug=T", "stall=T", "abort=T", "empty"]
PICTURE_FAULTS = ["camera_frozen=T", "camera_blind"]
DIRT = ["dirt=X,Y,0.4", "dirt=X,Y,0.15", "fibre=X,Y"]

# A bridge that starts up drives its first pins high, also into an I2C transfer that its loss has
# cut short. These complaints are counted then, and fail no soak. None of them is about power.
BRIDGE_LOSSES = ("unplug", "stall")
RESTART_COMPLAINTS = ("contention", "bus_timing")


@dataclass
class Bench:
    name: str
    share: float  # of all units
    settings: str  # as Plant.add_station() takes them
    modules: list[str]
    sequence: str  # for lots without pictures
    flaws: list[str]  # of the module, which that sequence must find
    faults: list[str]  # of the station
    has_camera: bool = True
    flags: tuple[str, ...] = ()  # of its lots


def shipped(name: str) -> str:
    text = (STATIONS / name).read_text()
    return text[text.index("[fixture]"):]


BENCHES = [
    Bench("reference", 0.35, "sockets = 4", BARE, "meters", BARE_FLAWS,
          [*BRIDGE_FAULTS, "meter_lost=T", "meter_nack=T", "lid_open=T"]),
    Bench("kit", 0.15, shipped("virtual-kit.ini"), CARRIERS, "meters",
          ["short=vdd", "dead", "no_display"], [*BRIDGE_FAULTS, "meter_lost=T"]),
    Bench("lab", 0.35, shipped("virtual-lab.ini"), BARE, "meters", BARE_FLAWS,
          [*BRIDGE_FAULTS, "meter_lost=T", "lid_open=T"]),
    # On SPI only a real eye could tell an empty socket.
    Bench("starter", 0.15, "[fixture]\nkind = starter", CARRIERS, "bus", ["dead"], BRIDGE_FAULTS,
          has_camera=False, flags=("--bus", "i2c")),
]


@dataclass
class Unit:
    serial: str
    flaw: str = ""  # stays with it
    fault: str = ""  # is mended before the next try
    tries: int = 0

    def words(self) -> str:
        """As `oledqc run` takes them. The operator has looked before a second try."""
        return " ".join([self.serial, "new", self.flaw, self.fault, "confirm" * (self.tries > 0)])


@dataclass
class Lot:
    name: str
    bench: Bench
    module: str
    pictures: bool
    killed: bool
    units: list[Unit] = field(default_factory=list)


def write_sequences(folder: Path) -> None:
    for name, steps in SEQUENCES.items():
        (folder / f"{name}.sequence").write_text(
            f"[sequence]\nname = {name}\n{START}{steps}[power_down]\n")


def draw(dice: random.Random, chance: float, specs: list[str]) -> str:
    if dice.random() >= chance:
        return ""
    name, sign, value = dice.choice(specs).partition("=")
    for letter, text in (("X", dice.randint(8, 55)), ("Y", dice.randint(4, 27)),
                         ("T", f"{dice.randint(1, 100)}ms")):
        value = value.replace(letter, str(text))
    return name + sign + value


def fill(lot: Lot, size: int, dice: random.Random) -> Lot:
    """One unit in ten is faulty. One in twenty meets a fault of the station, and one in ten of
    the others that are filmed is dirty."""
    flaws = lot.bench.flaws + PICTURE_FLAWS * lot.pictures
    faults = lot.bench.faults + PICTURE_FAULTS * 2 * lot.pictures
    lot.units = [Unit(f"{lot.name}-{number}", draw(dice, 0.1, flaws),
                      draw(dice, 0.05, faults) or draw(dice, 0.1 * lot.pictures, DIRT))
                 for number in range(size)]
    return lot


def split(total: int, parts: int) -> list[int]:
    return [size for part in range(parts) if (size := (total + part) // parts)]


def plan_round(name: str, units: int, picture_share: float, dice: random.Random) -> list[Lot]:
    """Each bench tests each of its modules in a lot whose process is killed now and then, with and
    without pictures. Half of either kind goes to one lot whose process lives to its end."""
    lots: list[Lot] = []
    for bench in BENCHES:
        total = round(units * bench.share)
        with_pictures = round(total * picture_share) * bench.has_camera
        for pictures, count in (False, total - with_pictures), (True, with_pictures):
            modules = [dice.choice(bench.modules), *dice.sample(bench.modules, len(bench.modules))]
            sizes = [count - count // 2, *split(count // 2, len(bench.modules))]
            for index, (module, size) in enumerate(zip(modules, sizes) if count else []):
                lot = Lot(f"{name}L{len(lots) + 1}", bench, module, pictures, killed=index > 0)
                lots.append(fill(lot, size, dice))
    dice.shuffle(lots)
    return lots


def plan_lots(units: int, picture_share: float, dice: random.Random) -> list[Lot]:
    """In rounds, so that a soak that runs out of time has still seen every bench and module."""
    sizes = split(units, max(1, units // UNITS_PER_ROUND))
    return [lot for number, size in enumerate(sizes, 1)
            for lot in plan_round(f"R{number}", size, picture_share, dice)]
