"""A test file here is one guest. `test_NAME` and `test_NAME__POINT` judge its case `NAME`.

The file defines a fixture `guest` of module scope, which hands `cases` to guest.boot().
"""
import pytest


def case_name(item):
    return item.originalname.removeprefix("test_").partition("__")[0]


@pytest.fixture(scope="module")
def cases(request):
    """Those of this file that were asked for, so that `-k` shortens the guest's work."""
    return list(dict.fromkeys(case_name(item) for item in request.session.items
                              if item.module is request.module and "case" in item.fixturenames))


@pytest.fixture
def case(request, guest):
    return guest.case(case_name(request.node))
