"""Look in the rows for what cell summaries hide: a design, a far value, skew.

A file cannot prove how a study was run, so nothing here changes or refuses data. A check returns
sentences. Those that start with "Caution" go above every result, and the rest below it.
"""
