"""The installed app: its launcher and, in a wheel, the app's own files."""
