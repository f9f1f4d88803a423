"""The k smallest or largest values of X1 + X2 + ... + Xm, without forming the product."""

from cartsum._call import version as _version

__version__ = _version()
