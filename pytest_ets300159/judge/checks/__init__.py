"""Cross-checks: whether the evidence is possible. A broken one takes passes away, and gives none.

Each check is a module whose `check(records)` yields what it observed. `reliance` says which cases
rest on what, and `cross_checks` puts the two together. Every threshold is our own assumption.
"""
