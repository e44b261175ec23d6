"""From a campaign's entries, and what their files hold, to evidence."""
