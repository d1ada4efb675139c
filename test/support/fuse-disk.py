"""Mounts a mirror of a folder that is as limited as a FAT stick: it ignores case, Unicode form
and trailing dots and spaces, refuses "?" in names, and has no links or extended attributes.
Switch files make it stall, read slowly, or spoil what is written."""
import errno
import os
import sys
import time
import unicodedata

from fusepy import FUSE, Operations

source, mount_point, switch = (os.fsencode(word) for word in sys.argv[1:])


def folded(name):
    text = name.decode("utf-8", "surrogateescape")
    return unicodedata.normalize("NFC", text).lower().rstrip(". ")


def locate(path):
    found = source
    for name in filter(None, path.encode("latin-1").split(b"/")):
        names = os.listdir(found) if os.path.isdir(found) else []
        found += b"/" + next((own for own in names if folded(own) == folded(name)), name)
    return found


def checked(path):
    if b"?" in os.path.basename(path):
        raise OSError(errno.EINVAL, "bad name")
    return path


class Mirror(Operations):
    def __call__(self, operation, path, *values):
        if os.path.exists(switch) and operation not in ("init", "destroy"):
            with open(switch, "a") as log:
                log.write(operation + "\n")
            while os.path.exists(switch):
                time.sleep(0.02)
        return super().__call__(operation, locate(path or "/"), *values)

    def getattr(self, path, handle=None):
        status = os.lstat(path)
        fields = ("mode", "nlink", "size", "uid", "gid", "atime", "mtime", "ctime")
        return {"st_" + field: getattr(status, "st_" + field) for field in fields}

    def readdir(self, path, handle):
        return [".", ".."] + [name.decode("latin-1") for name in os.listdir(path)]

    def readlink(self, path):
        return os.readlink(path).decode("latin-1")

    def read(self, path, size, offset, handle):
        if os.path.exists(switch + b"-slow"):
            time.sleep(0.02)
        with open(path, "rb") as file:
            return os.pread(file.fileno(), size, offset)

    def create(self, path, mode):
        os.close(os.open(checked(path), os.O_CREAT | os.O_EXCL, mode))
        return 0

    def write(self, path, data, offset, handle):
        if os.path.exists(switch + b"-spoil"):
            data = data.replace(b"x", b"y")
        with open(path, "r+b") as file:
            return os.pwrite(file.fileno(), data, offset)

    def truncate(self, path, length, handle=None):
        os.truncate(path, length)

    def mkdir(self, path, mode):
        os.mkdir(checked(path), mode)

    def rename(self, path, other):
        os.rename(path, checked(locate(other)))

    def refuse(self, *values):
        raise OSError(errno.EPERM, "not on this disk")

    link = symlink = mknod = chown = refuse
    unlink = staticmethod(os.unlink)
    rmdir = staticmethod(os.rmdir)
    chmod = staticmethod(os.chmod)
    utimens = staticmethod(os.utime)

    def statfs(self, path):
        return {"f_bsize": 1000, "f_frsize": 1000, "f_blocks": 9000, "f_bavail": 7000}


# Latin-1 carries any bytes in a name. Without caching, every call reaches the mirror.
FUSE(
    Mirror(),
    mount_point.decode("latin-1"),
    encoding="latin-1",
    foreground=True,
    attr_timeout=0,
    entry_timeout=0,
)
