"""The shared scenario: its sidebar and guided start, the meeting's tools, and the pages on it."""
