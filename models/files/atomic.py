"""Writing that either replaces a file whole or leaves it as it was."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from models.errors import HayariError
from models.text.i18n import N_, _

Content = bytes | Iterable[bytes]

_CAUSES = {
    errno.ENOSPC: N_("The disk is full."),
    errno.EDQUOT: N_("The disk is full."),
    errno.EFBIG: N_("The file is too large for this disk."),
    errno.ENOENT: N_("There is no such file or folder."),
    errno.ENOTDIR: N_("There is no such file or folder."),
    errno.EISDIR: N_("That is a folder, not a file."),
    errno.EROFS: N_("The disk is read-only."),
}


def cause_of(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return _("It may be open in another program, such as Excel, or you may lack permission.")
    return _(_CAUSES.get(error.errno or 0, "")) or error.strerror or str(error)


def write_files(contents: Mapping[Path, Content]) -> None:
    """Nothing is replaced until every file has been written out beside its target."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            with _explained(path):
                if path.exists() and not path.is_file():  # a pipe or device has no old content
                    _write(path, content, durable=False)
                    continue
                if path.exists() and not os.access(path, os.W_OK):
                    raise PermissionError
                drafts[path] = _real(path).with_name(f".hayari-{secrets.token_hex(6)}.tmp")
                _write(drafts[path], content, durable=True)
                with suppress(OSError):  # a new file, or a disk without permissions
                    shutil.copymode(path, drafts[path])
        for path, draft in drafts.items():
            with _explained(path):
                draft.replace(_real(path))
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _write(path: Path, content: Content, *, durable: bool) -> None:
    with path.open("wb") as file:
        file.writelines([content] if isinstance(content, bytes) else content)
        if durable:
            file.flush()
            os.fsync(file.fileno())


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = _("Could not write “{path}”. {cause} Any earlier file is unchanged.")
        raise HayariError(message.format(path=path, cause=cause_of(error))) from error
