"""A station that is joined to a hub."""
import subprocess

MODULE = "UT-0206-P05"


class Station:
    """A station file and a database. A `real` one can store made-up units, but test none."""

    def __init__(self, oledqc, name, url, real=False, **plant):
        self.oledqc, self.name, self.real = oledqc, name, real
        self.file = oledqc.folder / f"{name}.ini"
        self.db = oledqc.folder / f"{name}.db"
        self.flags = ["--station", self.file, "--db", self.db]
        self.configure(url, **plant)

    def configure(self, url, **plant):
        keys = "".join(f"{key} = {value}\n" for key, value in plant.items())
        self.file.write_text(f"[station]\nname = {self.name}\n"
                             f"bench = {'real' if self.real else 'virtual'}\n"
                             f"[plant]\nurl = {url}\n{keys}")

    def run(self, *args, **options):
        return self.oledqc.run(*args, *self.flags, **options)

    def json(self, *args, **options):
        return self.oledqc.json(*args, *self.flags, **options)

    def start(self, *args, **options):
        return self.oledqc.start(*args, *self.flags, **options)

    def sync(self, **options):
        return self.json("plant", "sync", **options)

    def open_lot(self, lot, size, *flags):
        return self.json("lot", "open", lot, "--module", MODULE, "--size", size, *flags)

    def fill(self, prefix, kinds, repeats=1, lot="-", simulated=False):
        """Stores a unit for each letter of tests/support/made_up_unit.h, and returns their ids."""
        return subprocess.check_output(
            [self.oledqc.build / "tests/mes/fill_lot", self.db, "-" if simulated else self.file,
             lot, prefix, kinds, str(repeats)], text=True, env=self.oledqc.env).split()
