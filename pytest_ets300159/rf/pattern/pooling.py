"""Cuts of one plane complete each other, as a fine near cut and a coarse wide one do.

Each is completed by itself, and keeps its own samples wherever they are enough. So no lobe is
counted twice, and a quiet cut neither erases a loud one nor adds its peaks to the count.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..intervals import Flags
from .cuts import Profile, sampled
from .sampling import Grade, Sampling

FOUND_AGAIN_DB = 3.0


def completed(own: Profile, others: Sequence[Profile], sampling: Sampling) -> Profile:
    """`own`, with the samples of `others` where theirs are better than its own, and needed.

    The loudest of `others` comes first. A repeat of part of another cut stays a cut of its own.
    """
    is_repeat = any(_repeats(own, other, sampling) for other in others)
    whole = own
    for other in sorted(others, key=_loudest_first):
        whole = _filled(whole, other, sampling, extend=not is_repeat)
    return whole


def _loudest_first(profile: Profile) -> tuple[float, bytes, bytes]:
    return -float(profile.level.mean()), profile.angle.tobytes(), profile.level.tobytes()


def _repeats(own: Profile, other: Profile, sampling: Sampling) -> bool:
    """Whether `other` has as good a step wherever `own` has one."""
    between = (own.edges[:-1] + own.edges[1:]) / 2
    mine, theirs = (sampling.grades(each, between)[1] for each in (own, other))
    return bool((theirs <= mine).all() and (theirs < Grade.COARSE).all())


def _filled(own: Profile, other: Profile, sampling: Sampling, *, extend: bool) -> Profile:
    _, needed = sampling.grades(own, other.angle)
    offered, _ = sampling.grades(other, other.angle)
    is_taken = (offered < needed) & ~sampling.is_enough(needed, other.angle)
    if not extend:
        is_taken &= (other.angle >= own.edges[0]) & (other.angle <= own.edges[-1])
    if not is_taken.any():
        return own
    has, _ = sampling.grades(own, own.angle)
    _, rival = sampling.grades(other, own.angle)
    is_kept = (has <= rival) | sampling.is_enough(has, own.angle) | _stands_over(own, other)
    angle, level, is_noise = (
        np.concatenate([getattr(own, name)[is_kept], getattr(other, name)[is_taken]])
        for name in ("angle", "level", "is_noise")
    )
    order = np.lexsort((is_noise, -level, angle))
    order = order[np.append(True, np.diff(angle[order]) > 0)]  # of two at one angle, the higher
    blanks = [
        one.blanks[sampling.grades(two, one.blanks)[1] >= Grade.COARSE]
        for one, two in ((own, other), (other, own))
    ]
    return sampled(angle[order], level[order], is_noise[order], np.union1d(*blanks))


def _stands_over(own: Profile, other: Profile) -> Flags:
    """The tops of the lobes of `own` that are higher than the samples of `other` around them."""
    level = np.pad(own.level, 1, constant_values=-np.inf)
    is_top = (own.level > level[:-2]) & (own.level >= level[2:])
    before = np.searchsorted(other.angle, own.angle, "right") - 1
    after = np.searchsorted(other.angle, own.angle, "left")
    around = (other.level[index.clip(0, other.angle.size - 1)] for index in (before, after))
    return np.asarray(is_top & (own.level > np.maximum(*around)))


def found_again(own: Profile, other: Profile, sampling: Sampling) -> Flags:
    """The samples of `own` that `other` shows too, at a fine step: it has their lobes' tops."""
    reach = 2 * sampling.fine
    ends = np.searchsorted(other.angle, np.add.outer(own.angle, [-reach, reach]).ravel())
    highest = np.maximum.reduceat(np.append(other.level, -np.inf), ends)[::2]
    is_fine = sampling.grades(other, own.angle)[1] == Grade.FINE
    return np.asarray(is_fine & (highest >= own.level - FOUND_AGAIN_DB))
