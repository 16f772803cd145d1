import subprocess

import pytest
from other_languages import cpp_runner


@pytest.fixture(scope="module")
def cpp():
    pipe = subprocess.PIPE
    with subprocess.Popen([cpp_runner()], stdin=pipe, stdout=pipe, text=True) as runner:
        yield runner
