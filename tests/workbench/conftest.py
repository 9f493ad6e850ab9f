import pytest
from workbench.bench import Bench

from configurator.authoring.starting import copy_shipped, new_family


@pytest.fixture
def shelf(tmp_path):
    """The workbench on a root with the starter family."""
    new_family(root := tmp_path / "products", "shelf")
    return Bench(root)


@pytest.fixture
def couplings(tmp_path):
    copy_shipped(root := tmp_path / "products")
    return Bench(root)
