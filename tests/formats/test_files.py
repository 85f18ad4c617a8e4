import os

import pytest

from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.files import write_atomically


def test_a_failure_leaves_the_old_file_and_no_litter(tmp_path):
    def pieces():
        yield "new"
        raise InputError("bad input")

    (path := tmp_path / "out").write_text("old")
    with pytest.raises(InputError, match="bad input"):
        write_atomically(path, pieces())
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["out"])


def test_a_link_and_permissions_are_kept(tmp_path):
    (path := tmp_path / "out").touch(0o600)
    (link := tmp_path / "link").symlink_to(path)
    write_atomically(link, "ν")
    assert (link.is_symlink(), path.read_text("utf-8"), path.stat().st_mode & 0o777) == (True, "ν", 0o600)


def test_an_input_is_never_overwritten(tmp_path):
    (path := tmp_path / "in").write_text("101\n")
    (tmp_path / ".soft").symlink_to(path)
    (tmp_path / ".hard").hardlink_to(path)
    for target, given in [(path, path), (tmp_path / ".soft", path), (tmp_path / ".hard", path), (path, tmp_path)]:
        with pytest.raises(InputError, match="also an input"):
            write_atomically(target, "lost", [given])
    assert path.read_text() == "101\n"


def test_a_report_in_an_input_folder_may_be_written_again(tmp_path):
    for text in ("first", "second"):
        write_atomically(tmp_path / "report.html", text, [tmp_path])
    assert (tmp_path / "report.html").read_text() == "second"


def test_places_that_cannot_be_written(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        write_atomically(tmp_path, "")
    with pytest.raises(InputError, match="folder does not exist"):
        write_atomically(tmp_path / "no" / "out", "")
