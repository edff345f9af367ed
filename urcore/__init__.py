"""Unit-root tests with finite-sample p-values."""

# ruff: noqa: F401
from urcore import simulation, statistics
from urcore.errors import InputError
from urcore.inference.averaging import *  # noqa: F403
from urcore.inference.breaks import *  # noqa: F403
from urcore.inference.classical import adf, kpss, park_g, park_j, phillips_perron
from urcore.inference.combination import *  # noqa: F403
from urcore.inference.decomposition import Decomposition, beveridge_nelson, variance_ratio
from urcore.inference.initial_condition import *  # noqa: F403
from urcore.inference.modified import dfgls, max_adf, recursive_adf, weighted_symmetric
from urcore.inference.panel import *  # noqa: F403
from urcore.inference.persistence import *  # noqa: F403
from urcore.inference.result import Result
from urcore.inference.transition import *  # noqa: F403
from urcore.reading import ReadError, read_series
from urcore.version import __version__
