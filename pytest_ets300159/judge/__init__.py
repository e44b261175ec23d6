"""ETS 300 159 as code: the tables as data, and one module per clause.

Nothing here imports pytest, PyVISA or matplotlib, or touches a file.
"""

from .catalogue import REQUIREMENTS
from .doubt import doubtful_stretches
from .judging import judge

__all__ = ["REQUIREMENTS", "doubtful_stretches", "judge"]
