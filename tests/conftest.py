import os

import pytest
from hypothesis import settings
from support import PROJECT, write

import configurator
from configurator.files.roots import read_root

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    os.environ["CONFIGURATOR_CACHE"] = str(tmp_path_factory.mktemp("cache"))
    os.environ.pop("CONFIGURATOR_ROOT", None)


@pytest.fixture(scope="session")
def shipped(own_cache):
    return configurator.load(PROJECT)


@pytest.fixture
def root(tmp_path):
    """A copy of the shipped catalogue to edit."""
    return write(tmp_path / "root", read_root(PROJECT))
