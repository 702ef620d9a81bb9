"""The Fleet page's headline and tabs."""
