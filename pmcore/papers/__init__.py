"""One module a published model, built on the engine. docs/models.md says where we depart."""
