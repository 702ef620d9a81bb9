"""The parts of pages, a folder a subject: `scenario`, `data`, `fleet` and `papers`."""
