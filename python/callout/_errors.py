"""One family of exceptions. Each also is what Python itself would raise."""


class Error(Exception):
    """A job could not be done. What costs only part of a drawing is a `Diagnostic` instead."""


class ArgumentError(Error, ValueError):
    """An argument cannot be used."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """There is no such file or folder."""


class NotStepError(Error, ValueError):
    """The input is no STEP file. The message says what it is."""


class LimitError(Error):
    """The job goes past one of the limits."""


class GpuError(Error):
    """There is no GPU adapter, or the device failed."""


class LossWarning(UserWarning):
    """A picture or a mesh lacks something that the file has."""


for _class in (Error, *Error.__subclasses__(), MissingFileError, LossWarning):
    _class.__module__ = "callout"
