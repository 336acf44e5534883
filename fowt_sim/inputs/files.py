"""Finding and reading input files."""

import codecs
import functools
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from fowt_sim.inputs.errors import InputError, suggest

_PACKAGE = Path(__file__).parents[1]
# A wheel has the data folders inside the package; a checkout has them beside it.
BUNDLED = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


def find(reference: str | Path, folder: str, relative_to: Path) -> Path:
    """The file at a path, or else the bundled file of that name in `folder`."""
    path = relative_to / Path(reference).expanduser()
    if path.is_file():
        return path
    bundled = {file.stem: file for file in sorted((BUNDLED / folder).rglob("*.yaml"))}
    name = str(reference)
    if name in bundled:
        return bundled[name]
    if path.suffix or len(Path(reference).parts) > 1:
        raise InputError(f"{path}: no such file")
    raise InputError(
        f"'{name}' is not a file or one of the bundled {folder}; {suggest(name, bundled)}"
    )


def display_name(path: Path) -> str:
    """A bundled file goes by its folder and name, not by where it is installed."""
    if any(path.is_relative_to(BUNDLED / folder) for folder in ("turbines", "sites", "scenarios")):
        return path.relative_to(BUNDLED).as_posix()
    return str(path)


def read_text(path: Path) -> str:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {(error.strerror or str(error)).lower()}") from None
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not UTF-8 text; save the file as UTF-8") from None


def read_yaml(path: Path) -> dict[str, Any]:
    """The mapping in a YAML file. It is shared between callers, so they must not change it."""
    document = parse_yaml(read_text(path), display_name(path))
    if not isinstance(document, dict):
        raise InputError(f"{display_name(path)}: should hold a mapping of keys to values")
    return document


@functools.lru_cache(maxsize=64)
def parse_yaml(text: str, name: str) -> Any:
    try:
        return YAML(typ="safe", pure=True).load(text)
    except MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{name}{line}: not valid YAML: {error.problem}") from None
    except (YAMLError, ValueError, RecursionError) as error:
        raise InputError(f"{name}: not valid YAML: {str(error).splitlines()[0]}") from None
