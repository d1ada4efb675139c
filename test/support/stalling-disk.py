"""Mounts a read-only mirror of a folder, which answers nothing while a switch file exists."""
import os
import sys
import time

from fusepy import FUSE, Operations

source, mount_point, switch = (os.fsencode(word) for word in sys.argv[1:])


class Mirror(Operations):
    def __call__(self, operation, path, *values):
        if os.path.exists(switch) and operation not in ("init", "destroy"):
            with open(switch, "a") as log:
                log.write(operation + "\n")
            while os.path.exists(switch):
                time.sleep(0.02)
        return super().__call__(operation, source + (path or "/").encode("latin-1"), *values)

    def getattr(self, path, handle=None):
        status = os.lstat(path)
        fields = ("mode", "nlink", "size", "uid", "gid", "atime", "mtime", "ctime")
        return {"st_" + field: getattr(status, "st_" + field) for field in fields}

    def readdir(self, path, handle):
        return [".", ".."] + [name.decode("latin-1") for name in os.listdir(path)]

    def readlink(self, path):
        return os.readlink(path).decode("latin-1")

    def read(self, path, size, offset, handle):
        with open(path, "rb") as file:
            return os.pread(file.fileno(), size, offset)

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
