"""Test statistics for many series at once: shape (n_series, nobs) in, (n_series,) out.

They take the options of the tests of the same names, and give no p-values.
"""

# ruff: noqa: F401
from urcore.statistics.averaging import *  # noqa: F403
from urcore.statistics.breaks import *  # noqa: F403
from urcore.statistics.cochrane import variance_ratio
from urcore.statistics.combination import *  # noqa: F403
from urcore.statistics.dickey_fuller import adf, dfgls, phillips_perron
from urcore.statistics.initial_condition import *  # noqa: F403
from urcore.statistics.panel import *  # noqa: F403
from urcore.statistics.park import park_g, park_j
from urcore.statistics.persistence import *  # noqa: F403
from urcore.statistics.recursive import recursive_adf
from urcore.statistics.reversal import max_adf, weighted_symmetric
from urcore.statistics.stationarity import kpss
from urcore.statistics.transition import *  # noqa: F403
