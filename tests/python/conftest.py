from pathlib import Path

import pytest

pytest.register_assert_rewrite("manual", "released", "support")


@pytest.fixture(scope="session")
def shared_file():
    """Finds a file that may not be redistributed, kept beside the repository, or skips the test."""

    def find(name):
        path = Path(__file__).parents[3] / "shared" / name
        if not path.exists():
            pytest.skip(f"{name} is not distributed with the project")
        return path

    return find
