"""A hub, and stations that are joined to it."""
import pytest

from plant.hub_server import Server
from plant.stations import Station


@pytest.fixture(scope="session")
def postgres():
    """Killing its processes loses nothing that was written, so it need not wait for the disk."""
    server = Server("fsync=off", "shared_buffers=32MB", "autovacuum=off")
    yield server
    server.remove()


@pytest.fixture
def hub(postgres):
    """An empty database: `url`, `run(sql)`, `rows(query)`, `count(view)`."""
    return postgres.new_hub()


@pytest.fixture
def station(oledqc, hub):
    """station(name, real=False, **keys of [plant]) makes one."""
    return lambda name, url=hub.url, **options: Station(oledqc, name, url, **options)
