import io
import sys

from tourpack_ilp.cli.progress import progress_bar


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_terminal_shows_the_count_and_the_text_as_text(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", Terminal())
    with progress_bar("census", total=5000) as bar:
        bar.advance(1234)
        bar.describe("[red]ν\a")
    assert "1,234/5,000" in sys.stderr.getvalue()
    assert "[red]ν\\x07" in sys.stderr.getvalue()


def test_a_pipe_shows_nothing(capsys):
    with progress_bar("census") as bar:
        bar.advance()
    assert tuple(capsys.readouterr()) == ("", "")
