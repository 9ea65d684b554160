"""Helpers for pytest."""

from collections.abc import Sequence
from typing import Unpack

from maskport.base.keywords import Keywords
from maskport.io.files import Input
from maskport.verification.results import Verification
from maskport.verification.round_trip import DEFAULT_ROUTES, verify

__all__ = ["assert_round_trip"]


def assert_round_trip(
    path: Input, via: Sequence[str] = DEFAULT_ROUTES, **options: Unpack[Keywords]
) -> Verification:
    """Fail, with the count and place of the differing pixels, unless the file verifies."""
    __tracebackhide__ = True
    result = verify(path, via=via, **options)
    if not result.ok:
        raise AssertionError(str(result))
    return result
