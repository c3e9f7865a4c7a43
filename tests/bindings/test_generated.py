"""What is made from the header is current."""

import generate
import header
import pytest


@pytest.mark.parametrize(("name", "text"), generate.files().items(), ids=generate.files())
def test_is_not_stale(name, text):
    assert (header.ROOT / name).read_text("utf-8") == text, "run ./dev generate"
