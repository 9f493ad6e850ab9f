import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings
from support import PROJECT, write

import configurator
from configurator.files.roots import read_root

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")

# The command sets these too. Compiling makes many small objects and little garbage, and nothing multiplies matrices.
gc.set_threshold(100_000)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Without bytecode, each process that a test starts would spend most of its time compiling the package.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def is_in_one_file(argument):
    return Path(argument.partition("::")[0]).is_file()


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers(config):
    """One file or one test runs in this process, which starts sooner and lets a debugger work."""
    workers = yield
    return 0 if len(config.args) == 1 and is_in_one_file(config.args[0]) else workers


def pytest_configure(config):
    """A file or a test that is named runs whatever its markers, unless -m is given too."""
    chooses_markers = any(str(argument).startswith("-m") for argument in config.invocation_params.args)
    if all(map(is_in_one_file, config.args)) and not chooses_markers:
        config.option.markexpr = ""


def pytest_report_header(config):
    return f'markers: {config.option.markexpr} (-m "" runs all tests)' if config.option.markexpr else []


def pytest_itemcollected(item):
    if "browser" in item.fixturenames:
        item.add_marker("browser")


def pytest_collection_finish():
    """The modules and the collected tests stay to the end, so the garbage collector need not look at them again."""
    gc.collect()
    gc.freeze()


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
