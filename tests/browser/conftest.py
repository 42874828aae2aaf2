import pytest


@pytest.fixture
def open_export(visit, tmp_path):
    def open_page(page, **options):
        file = tmp_path / "player.html"
        file.write_text(page, encoding="utf-8")
        return visit(file.as_uri(), **options)

    return open_page
