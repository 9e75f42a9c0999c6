"""Programs outside Python that some tests need."""

import os
import shutil

import pytest


def require_program(*names):
    """The path of the first of these programs that is installed. Without one the test skips, but fails in CI."""
    for name in names:
        if path := shutil.which(name):
            return path
    missing(f"{names[0]} is not installed")


def missing(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
