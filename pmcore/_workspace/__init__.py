"""All of one user's work: the `asset_list`, and the `files` and items in which it is kept."""

from pmcore._workspace.asset_list import AssetList, Entry
from pmcore._workspace.contents import RecordsFile, Workspace
from pmcore._workspace.files import load_workspace, save_workspace

__all__ = ["AssetList", "Entry", "RecordsFile", "Workspace", "load_workspace", "save_workspace"]
