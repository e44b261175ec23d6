"""Under pytest-xdist, one worker judges a whole campaign, so its files are parsed once."""

from __future__ import annotations

from typing import Any

import pytest
from xdist.scheduler import LoadScheduling, LoadScopeScheduling

from .. import names


class ByCampaign(LoadScopeScheduling):  # type: ignore[misc]
    """A campaign is one piece of work; any other test is one by itself."""

    def _split_scope(self, nodeid: str) -> str:
        file = nodeid.partition("::")[0]
        return file if names.is_campaign(file.rpartition("/")[2]) else nodeid

    def remove_node(self, node: Any) -> str | None:
        """The test that crashed a worker is not tried again, as under xdist's default."""
        work = self.assigned_work[node]
        pending = (test for tests in work.values() for test, done in tests.items() if not done)
        crashed: str | None = next(pending, None)
        if crashed is not None:
            work[self._split_scope(crashed)][crashed] = True
        for scope in [scope for scope, tests in work.items() if all(tests.values())]:
            del work[scope]
        super().remove_node(node)
        return crashed


def keep_campaigns_together(config: pytest.Config) -> None:
    """Replace xdist's default scheduler; one that the user chose stays.

    It is made before anything is collected, and a run without campaigns must keep it.
    """
    session: Any = config.pluginmanager.get_plugin("dsession")
    default = session.sched
    if type(default) is LoadScheduling and not default.node2collection:
        session.sched = ByCampaign(config, session.log)
        for node in default.nodes:
            session.sched.add_node(node)
