"""Slow, plain versions of the statistics, one series at a time, straight from the definitions."""

from types import SimpleNamespace

import numpy as np

TERMS = {"n": 0, "c": 1, "ct": 2}


def ols(x, y, freedom=None):
    beta = np.linalg.lstsq(x, y)[0]
    residuals = y - x @ beta
    rss = residuals @ residuals
    variance = rss / (freedom or len(y) - x.shape[1])
    se = np.sqrt(variance * np.sum(np.linalg.pinv(x) ** 2, axis=1))
    return SimpleNamespace(beta=beta, se=se, t=beta / se, rss=rss, residuals=residuals, rows=len(y))


def powers(nobs, terms):
    return np.vander(np.linspace(-1, 1, nobs), terms, increasing=True)


def detrend(y, terms):
    return ols(powers(len(y), terms), y).residuals if terms else y


def rows(y, lags, changes=None, first=None):
    """Regressors (level, then lags) and the dependent variable, from row `first` on."""
    d = np.diff(y) if changes is None else changes
    used = range(lags if first is None else first, len(d))
    x = np.array([[y[i], *(d[i - j] for j in range(1, lags + 1))] for i in used])
    return x, d[used.start :]


def regression(y, terms, lags, changes=None, first=None):
    x, d = rows(y, lags, changes, first)
    return ols(np.hstack([x, powers(len(d), terms)]), d)


def statistic(fit, lags, form):
    return fit.t[0] if form == "t" else fit.rows * fit.beta[0] / (1 - fit.beta[1 : lags + 1].sum())


def adf(y, trend, lags, form="t"):
    return statistic(regression(y, TERMS[trend], lags), lags, form)


def choose_lags(y, trend, rule, most):
    terms = TERMS[trend]
    if rule == "t":
        significant = (k for k in range(most, 0, -1) if abs(regression(y, terms, k).t[k]) > 1.6449)
        return next(significant, 0)
    if rule == "maic":
        y, terms = detrend(y, terms), 0
    scores = []
    for k in range(most + 1):
        fit = regression(y, terms, k, first=most)
        variance = fit.rss / fit.rows
        tau = fit.beta[0] ** 2 * np.sum(y[most:-1] ** 2) / variance
        penalty = {"aic": 2 * k, "bic": np.log(fit.rows) * k, "maic": 2 * (tau + k)}[rule]
        scores.append(np.log(variance) + penalty / fit.rows)
    return int(np.argmin(scores))


def gls_residuals(y, trend, c_bar, stationary=False):
    root = 1 - c_bar / len(y)
    quasi = np.eye(len(y)) - root * np.eye(len(y), k=-1)
    quasi[0, 0] = np.sqrt(1 - root**2) if stationary else 1
    z = powers(len(y), TERMS[trend])
    return y - z @ ols(quasi @ z, quasi @ y).beta


def bartlett(e, bandwidth):
    distance = np.abs(np.subtract.outer(range(len(e)), range(len(e))))
    return e @ np.maximum(1 - distance / (bandwidth + 1), 0) @ e / len(e)


def phillips_perron(y, trend, bandwidth, form):
    fit = regression(y, TERMS[trend], 0)
    n, s = fit.rows, fit.se[0]
    sigma = np.sqrt(fit.rss / (n - 1 - TERMS[trend]))
    long_run, short_run = bartlett(fit.residuals, bandwidth), fit.rss / n
    if form == "rho":
        return n * fit.beta[0] - (n * s / sigma) ** 2 * (long_run - short_run) / 2
    correction = n * s / sigma * (long_run - short_run) / (2 * np.sqrt(long_run))
    return np.sqrt(short_run / long_run) * fit.t[0] - correction


def kpss(y, trend, bandwidth):
    e = detrend(y, TERMS[trend])
    return np.sum(np.cumsum(e) ** 2) / len(y) ** 2 / bartlett(e, bandwidth)


def park(y, p, q, bandwidth=None):
    short, long = (ols(powers(len(y), order + 1), y) for order in (p, q))
    scale = long.rss if bandwidth is None else bartlett(long.residuals, bandwidth)
    return (short.rss - long.rss) / scale


def recursive(y, trend, method, lags):
    terms = TERMS[trend]
    if method == "t1":
        y = y[1:] - y[0]
        level = np.array([y[t] - sum(y[k] / (k + 1) for k in range(t + 1)) for t in range(len(y))])
    else:
        level = np.array(
            [detrend(y[: t + 1], terms)[-1] if t >= terms else 0 for t in range(len(y))]
        )
    changes = np.diff(level if method == "t3" else y)
    if method in ("t1", "t2") and trend == "ct":
        changes = changes - changes.mean()
    return regression(level, 0, lags, changes).t[0]


def weighted_symmetric(y, trend, k, variant, form="t"):
    nobs, u = len(y), detrend(y, TERMS[trend])
    weights = (np.arange(k + 2, nobs + 1) - k - 1) / (nobs - 2 * k)
    if variant == "text":
        weights, freedom = np.minimum(weights, 1), nobs - k - 1 - TERMS[trend]
    else:
        freedom = (nobs - k - 2) * (2 * nobs - 3 * k - 3) / (2 * nobs - 2 * k - 3)
    (x1, d1), (x2, d2) = rows(u, k), rows(u[::-1], k)
    root = np.sqrt(np.tile(weights, 2))
    fit = ols(root[:, None] * np.vstack([x1, x2]), root * np.concatenate([d1, d2]), freedom)
    fit.rows = len(d1)
    return statistic(fit, k, form)
