"""What the pages share: state, sliders, charts, phrasing and the brief."""
