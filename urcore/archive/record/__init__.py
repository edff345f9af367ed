"""The version of record: the paper-scale results in ``data/results``, and checks of them."""
