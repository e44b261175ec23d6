"""One campaign's stored result against its files, judged again."""

from __future__ import annotations

from pathlib import Path

from ...bench import replay_source
from ...bench.recording.index import INDEX_FILE
from ...campaign import Campaign, load_campaign
from ...campaign.fields import FileRef
from ...campaign.recording import Recording
from ...common import display
from ...common.errors import EtsError
from ...evidence import Source
from ...judge import judging
from ...judge.standard import Standard
from ...readers import RecordedSource
from ...results import CampaignResult, probe_faults
from ...standards import other_requirements
from .audit import Audit
from .rejudging import Rejudging


def check_campaign(
    stored: CampaignResult, path: Path, standard: Standard, audit: Audit, *, words: bool
) -> Campaign | None:
    """Returns the campaign, if it can still be read. With `words`, texts are compared too."""
    for file in stored.files:
        audit.check_file(file.name, path.parent / file.name, file.sha256)
    try:
        campaign = load_campaign(path, standard.claims)
        source = _source(stored, path, campaign)
    except EtsError as error:
        audit.differs(f"it cannot be judged again: {error}")
        return None
    _check_heading(stored, campaign, audit)
    again = Rejudging(campaign, source, audit, words=words, was_live=stored.recording is not None)
    again.check(standard.by_id, stored.requirements)
    again.check(other_requirements(campaign), stored.other_limits)
    source.release()
    audit.agreement = (
        f"{display.counted(len(stored.files) + len(again.files), 'file')} unchanged, and "
        f"{display.counted(again.compared, 'case')} judged alike. The verdict is {stored.verdict}"
    )
    if again.left_out:
        left_out = display.listed([*dict.fromkeys(again.left_out)], len(standard.requirements))
        audit.notes.append(f"not tested in that run, so not compared: {left_out}")
    if stored.probes or stored.own_results:
        audit.notes.append("probes and your own tests' results need pytest, and were not repeated")
    return campaign


def _source(stored: CampaignResult, path: Path, campaign: Campaign) -> Source:
    """A live run's evidence is in the recording that it left."""
    if campaign.bench and stored.recording is not None:
        index = FileRef(INDEX_FILE, path.parent / stored.recording)
        campaign = campaign.model_copy(update={"recording": Recording(index=index)})
    return replay_source(campaign, RecordedSource(campaign))


def _check_heading(stored: CampaignResult, campaign: Campaign, audit: Audit) -> None:
    declared = dict(campaign.equipment) | dict(campaign.judgement)
    for key in ("manufacturer", "model", "serial", "decision_rule"):
        if (reported := getattr(stored, key)) != declared[key]:
            audit.differs(f"{key}: reported {reported!r}, but the campaign says {declared[key]!r}")
    verdict = judging.campaign_verdict(
        (each.verdict for each in stored.requirements.values()),
        is_blocked=bool(stored.reasons or probe_faults(stored.probes)),
    )
    if stored.verdict is not verdict:
        audit.differs(
            f"the verdict is given as {stored.verdict}, but its results make it {verdict}"
        )
