"""A table → Records. Whatever is skipped or assumed is noted; what is unclear is asked."""

from pmcore.records.model import Records
from pmcore.records.reader import read_records

__all__ = ["Records", "read_records"]
