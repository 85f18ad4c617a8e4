"""A folder of what has been proved, filed by graph. It need not be trusted: what is read goes through the checker.

    tourpack-store.json                 the format and its version
    KEY/nu=11,tau=12..13.json           a certificate of the graph with this key, named for its claims
    KEY/DIGEST.checks                   an audit's cross-checks, which have no proof

Files are written by rename, and two with the same name say the same. So runs may share a store without a lock, and two
stores merge by copying. docs/store.md specifies the format.
"""

import hashlib
import json
import logging
import os
import re
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from tourpack_ilp import checker
from tourpack_ilp.certificate import is_about, is_weighted, whole_weights
from tourpack_ilp.errors import InputError
from tourpack_ilp.formats.files import write_atomically
from tourpack_ilp.graph import Graph
from tourpack_ilp.limits import collector_paused
from tourpack_ilp.results import Json
from tourpack_ilp.words import printable

FORMAT, VERSION = "tourpack-store", 1
MARKER = "tourpack-store.json"

_CLAIM = re.compile(r"([a-z3]+)=([0-9]+)(?:\.\.([0-9]+))?")

Claims = dict[str, tuple[int, int]]


class Store:
    """The store in this folder, which is made if it does not exist."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder)
        if self.folder.exists() and not self.folder.is_dir():
            raise InputError("is a file, and a store is a folder: name another", os.fspath(folder))
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"the store cannot be made: {error.strerror}", os.fspath(folder)) from None
        marker = _document(self.folder / MARKER)
        if marker.get("format") != FORMAT or type(marker.get("version")) is not int:
            _write(self.folder / MARKER, {"format": FORMAT, "version": VERSION})
        elif marker["version"] > VERSION:
            cause = f"this store has version {marker['version']}, and this tourpack reads version {VERSION}"
            raise InputError(f"{cause}: upgrade tourpack, or name another folder", os.fspath(folder))

    def recall(self, graph: Graph, weighted: bool = False) -> list[Json]:
        """The stored certificates of the graph that the checker accepts, under the graph's own name and labels."""
        shelf = self._shelf(graph, weighted)
        found: list[Json] = []
        tried: set[Path] = set()
        while paths := sorted(set(shelf.glob("*.json")) - tried):  # another run may replace one with a better
            tried.update(paths)
            found += filter(None, (_accepted(path, graph, weighted) for path in paths))
        return found

    def keep(self, graph: Graph, certificate: Json) -> None:
        """Add a certificate that the checker has accepted, unless one says as much. Drop those that say less."""
        shelf, claims = self._shelf(graph, is_weighted(certificate)), _claims(certificate)
        others = {path: theirs for path in shelf.glob("*.json") if (theirs := _claims_in_name(path))}
        if any(_implies(theirs, claims) for theirs in others.values()):
            return
        if _write(shelf / _name(claims), certificate):
            for path, theirs in others.items():
                if _implies(claims, theirs):
                    with suppress(OSError):
                        path.unlink()

    def recall_checks(self, graph: Graph, settings: Json, weighted: bool = False) -> Any:
        """What this version of tourpack gave to `keep_checks` for this graph and equal settings, or None."""
        path = self._checks_file(graph, settings, weighted)
        if not path.exists():
            return None
        entry = _document(path)
        if isinstance(entry.get("tourpack"), str) and entry["tourpack"] != _release():
            return None
        if entry != _checks_entry(path, settings, entry.get("checks")):
            _set_aside(path, graph, "it is damaged")
            return None
        return entry["checks"]

    def keep_checks(self, graph: Graph, settings: Json, checks: Any, weighted: bool = False) -> None:
        """Keep any JSON value as the cross-checks of this graph under these settings."""
        path = self._checks_file(graph, settings, weighted)
        _write(path, _checks_entry(path, settings, checks))

    def _shelf(self, graph: Graph, weighted: bool) -> Path:
        return self.folder / key(graph, weighted)

    def _checks_file(self, graph: Graph, settings: Json, weighted: bool) -> Path:
        return self._shelf(graph, weighted) / f"{_digest(settings)[:16]}.checks"


def key(graph: Graph, weighted: bool = False) -> str:
    """A digest of the numbered arcs, or of the weights. The name and the labels do not count.

    >>> key(Graph.from_arcs(3, [(0, 1), (1, 2), (2, 0)]))
    'n3-66acf5bf56aff1feb0e426ffac40aace'
    """
    if weighted:
        return f"n{graph.n}-weighted-{_digest(whole_weights(graph))[:32]}"
    digest = hashlib.sha256()
    for row in graph.out:
        digest.update(row.to_bytes((graph.n + 7) // 8, "little"))
    digest.update(_compact(graph.short_cycles).encode())
    return f"n{graph.n}-{digest.hexdigest()[:32]}"


@collector_paused()
def _accepted(path: Path, graph: Graph, weighted: bool) -> Json | None:
    """The certificate in this file. If it does not hold of the graph, the file is set aside."""
    if not path.is_file():
        return None
    try:
        documents: list[Json] = list(checker.load(os.fspath(path)))
        certificate = documents[0]
        if _is_from_a_later_release(certificate):
            _note(f"{graph.name}: {path} needs a later tourpack, and was not used.")
            return None
        checker.require(len(documents) == 1, "it holds more than one certificate")
        checker.check(certificate)
        checker.require(_adopt(certificate, graph, weighted), "it is about another graph")
        checker.require(_claims_in_name(path) in ({}, _claims(certificate)), "it does not prove what its name says")
    except FileNotFoundError:
        return None
    except OSError as error:
        _set_aside(path, graph, f"it cannot be read: {error.strerror}")
    except ValueError:
        _set_aside(path, graph, "it is not JSON")
    except checker.Invalid as reason:
        _set_aside(path, graph, str(reason))
    else:
        return certificate
    return None


def _is_from_a_later_release(certificate: Any) -> bool:
    match certificate:
        case {"format": checker.FORMAT, "version": int(version)}:
            return version > checker.VERSION
    return False


def _adopt(certificate: Json, graph: Graph, weighted: bool) -> bool:
    """Give a valid certificate the graph's name and labels, and say whether it is about that graph, in its units."""
    instance = certificate["instance"]
    if len(instance["labels"]) != graph.n or is_weighted(certificate) != weighted:
        return False
    instance["name"], instance["labels"] = graph.name, list(graph.labels)
    return is_about(instance, graph) and (not weighted or instance["scale"] == whole_weights(graph).scale)


def _claims(certificate: Json) -> Claims:
    """Each claim as an interval, so that a narrower one says more."""
    n = len(certificate["order"])
    bounds = {name: certificate[name] for name in ("nu", "nu3", "tau") if name in certificate}
    claims: Claims = {name: (claim["lower"], claim["upper"]) for name, claim in bounds.items()}
    if optima := certificate.get("optima"):
        claims["winners"] = len(optima["winners"]), n - len(optima["losers"])
        claims["unique"] = int(optima["unique"] is True), int(optima["unique"] is not False)
    if places := certificate.get("places"):
        claims["places"] = n - len(places["open"]), n
    return claims


def _implies(claims: Claims, weaker: Claims) -> bool:
    return all(name in claims and a <= claims[name][0] and claims[name][1] <= b for name, (a, b) in weaker.items())


def _name(claims: Claims) -> str:
    return ",".join(f"{name}={a}" if a == b else f"{name}={a}..{b}" for name, (a, b) in claims.items()) + ".json"


def _claims_in_name(path: Path) -> Claims:
    """Empty for a file that somebody else has named."""
    words = [_CLAIM.fullmatch(word) for word in path.stem.split(",")]
    claims = {word[1]: (int(word[2]), int(word[3] or word[2])) for word in words if word}
    return claims if all(words) and path.is_file() else {}


def _checks_entry(path: Path, settings: Json, checks: Any) -> Json:
    """With a digest that shows damage, and a file that was moved to another graph. It does not stop a forger."""
    entry = {"format": f"{FORMAT}-checks", "tourpack": _release(), "settings": settings, "checks": checks}
    return dict(json.loads(_compact(entry)), digest=_digest([path.parent.name, entry]))


def _release() -> str:
    return str(import_module("tourpack_ilp").__version__)  # by name, as the package's front page is above every row


def _compact(value: Any, sort_keys: bool = False) -> str:
    return json.dumps(value, separators=(",", ":"), sort_keys=sort_keys)


def _digest(value: Any) -> str:
    return hashlib.sha256(_compact(value, sort_keys=True).encode()).hexdigest()


def _document(path: Path) -> Json:
    """The JSON object in a small file, or an empty one."""
    with suppress(OSError, ValueError, RecursionError):
        if path.is_file() and isinstance(document := json.loads(path.read_bytes()), dict):
            return document
    return {}


def _write(path: Path, document: Json) -> bool:
    """A store only saves time, so a run goes on without one that cannot be written."""
    try:
        path.parent.mkdir(exist_ok=True)
        write_atomically(path, _compact(document) + "\n")
    except (OSError, InputError) as error:
        _note(f"Not stored: {error}")
        return False
    return True


def _set_aside(path: Path, graph: Graph, why: str) -> None:
    _note(f"{graph.name}: the store's entry {path} was rejected, and its work is done again: {why}")
    with suppress(OSError):
        path.replace(path.with_name(f"{path.name}.rejected"))


def _note(message: str) -> None:
    logging.getLogger("tourpack").warning(printable(message))
